/* Spectral synthesis of a surface that tiles, and resembles fBm at lags well below its side. */
#ifndef SYNTH_PERIODIC_H
#define SYNTH_PERIODIC_H

#include "synth/torus.h"

/* A torus that is the grid itself. */
crag_status periodic_torus(crag_context *context, const geometry *grid, double other_bytes,
                           torus **field);

/* Gives it the spectrum of sampled fBm whose increments have the variance (lag in metres)^2H. */
crag_status periodic_set_hurst(crag_context *context, torus *field, cell_size cell, double hurst,
                               stage progress);

#endif
