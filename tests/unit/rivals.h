/* Surfaces that pass for fBm and are not, made as their textbooks make them. They are square, with
 * a side that is a power of two. Free them with crag_free(). */
#ifndef TESTS_RIVALS_H
#define TESTS_RIVALS_H

#include <crag/scaling.h>

#include "surfaces.h"

typedef crag_grid *rival_maker(crag_context *context, int side, double hurst, uint64_t seed);

/* White noise filtered to a power spectrum f^-(2H + 2). */
rival_maker rival_spectral;

/* Midpoint displacement by diamonds and squares. */
rival_maker rival_midpoint;

/* Octaves of gradient noise with a gain of 2^-H, down to a wavelength of one cell. */
rival_maker rival_perlin;

/* Exact fBm, drawn out to twice its length from north to south. */
rival_maker rival_stretched;

/* mBm whose exponent runs from 0.1 below to 0.1 above, from west to east. */
rival_maker rival_mbm;

/* Exact fBm, rounded to 24 levels. */
rival_maker rival_terraced;

/* Rounds heights to whole steps, in place. */
void test_round(crag_grid *grid, double step);

/* Makes voids of round blobs of this radius, until they take about this share of the cells. */
void test_punch_voids(crag_grid *grid, double share, int radius, uint64_t seed);

/* Adds a surface to a validator, and frees it. */
void test_submit(crag_context *context, crag_validator *validator, crag_grid *grid);

#endif
