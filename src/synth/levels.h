/* The field B(H, p): fBm of every exponent from one noise. It is drawn at a few exponents, its
 * levels, and is a polynomial in H between them. */
#ifndef SYNTH_LEVELS_H
#define SYNTH_LEVELS_H

#include "synth/stein.h"

enum { MAX_LEVELS = 32 };

/* Chebyshev's extreme points, from the highest exponent down to the lowest. */
typedef struct level_set {
    int count;
    double hurst[MAX_LEVELS];
} level_set;

/* The fewest levels that give the finest increments their amplitude within 0.3%, when all levels
 * have the same amplitude at a lag of `cells`. */
level_set levels_choose(double lowest, double highest, double cells);

/* Refuses a --length, unless NaN, so far from the grid's own scales that the levels would differ
 * by more than floats can interpolate. */
crag_status levels_check_length(crag_context *context, const crag_generator *generator,
                                double length_m);

/* The share of a level in B(hurst): Lagrange's polynomial. */
double levels_weight(const level_set *levels, int level, double hurst);

/* Works on the spectrum of `level`, which the embedding holds. */
typedef crag_status level_step(crag_context *context, void *user, int level, stage progress);

/* Takes a step for each exponent in turn, all on one torus. Should the torus have to be replaced,
 * it starts again from the first. */
crag_status levels_visit(crag_context *context, stein_embedding *embedding, const double *hurst,
                         int count, stage progress, level_step *step, void *user);

/* Limits exponents to a range, and returns the share that lay beyond. */
double levels_limit(crag_grid *exponents, double lowest, double highest);

#endif
