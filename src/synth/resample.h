/* Stretching a grid, and filling its voids, without making steps. */
#ifndef SYNTH_RESAMPLE_H
#define SYNTH_RESAMPLE_H

#include "core/context.h"

/* Fills the voids of `to` by bilinear interpolation in `from`, which has none, and which covers
 * the same ground. */
void resample_into_voids(const crag_grid *from, crag_grid *to);

/* Fills voids from ever coarser means of what surrounds them. One cell at least must be valid. */
crag_status fill_voids(crag_context *context, crag_grid *grid);

#endif
