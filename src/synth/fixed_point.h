/* The fixed point of Z <- rescale(gain C + D(g(Z))), where C is the relief that all exponents
 * share, D(H) the detail of each, and `rescale` takes a surface to the range 0 to 1.
 *
 * If the map is a contraction, the lowest cell is the least of gain C + D(g(0)) and the highest is
 * the greatest of gain C + D(g(1)). That fixes the rescaling, and leaves for each cell a scalar
 * equation with one root. The gain is the least, from 1 up, that makes it a contraction. Without
 * one, neighbours take different roots, and the ground between them is a cliff. */
#ifndef SYNTH_FIXED_POINT_H
#define SYNTH_FIXED_POINT_H

#include "synth/levels.h"

/* g is known at this many steps of z, and straight between them. */
enum { G_STEPS = 4096 };

typedef struct self_regulation {
    const float *g; /* G_STEPS + 1 values, from the lowest level to the highest */
    level_set levels;
    crag_grid *relief, *detail[MAX_LEVELS];
} self_regulation;

typedef struct fixed_point {
    double gain;
    double lowest, highest; /* what the rescaling takes to 0 and 1 */
    double residual;        /* a bound on the most that one more step would move any cell */
} fixed_point;

/* Fills `z` with the solution and `hurst` with g of it. */
crag_status fixed_point_solve(crag_context *context, const self_regulation *field, stage progress,
                              float *z, float *hurst, fixed_point *found);

#endif
