/* The random part of a Weierstrass-Mandelbrot surface. */
#ifndef SYNTH_WM_H
#define SYNTH_WM_H

#include "synth/generator.h"
#include "synth/plane_waves.h"

/* The phase, in turns, of term `n` of ridge `m`. */
double wm_phase(draw_key key, int m, int n);

/* Term `n` of ridges `m` and M - `m`, for m from 0 to M / 2. Adds their constants to `offset`. */
wave_pair wm_pair(const crag_wm_options *options, const geometry *grid, draw_key key, int m, int n,
                  double *offset);

#endif
