/* The sum of many plane waves on a grid, as a matrix product: no cosine is taken per cell. */
#ifndef SYNTH_PLANE_WAVES_H
#define SYNTH_PLANE_WAVES_H

#include "core/context.h"

/* Two waves that are mirror images in direction. At a column and a row they add
 *
 *     amplitude[0] cos(2 pi (phase[0] + row per_row + column per_column))
 *   + amplitude[1] cos(2 pi (phase[1] + row per_row - column per_column)).
 *
 * Phases and rates are in turns, and stay below 2^50 over the grid. */
typedef struct wave_pair {
    double per_column, per_row;
    double phase[2];
    float amplitude[2];
} wave_pair;

/* Sets the grid to `offset` plus the waves, summed in their order: put the smallest first. */
crag_status plane_waves_sum(crag_context *context, const wave_pair *pairs, int count, float offset,
                            crag_grid *grid);

#endif
