/* The random part of a Weierstrass-Mandelbrot surface. */
#ifndef SYNTH_WM_H
#define SYNTH_WM_H

#include "synth/generator.h"

/* The phase, in turns, of term `n` of ridge `m`. */
double wm_phase(draw_key key, int m, int n);

#endif
