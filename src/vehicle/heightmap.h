/* A DEM as a simulator wants it: of a given size, and without voids. */
#ifndef VEHICLE_HEIGHTMAP_H
#define VEHICLE_HEIGHTMAP_H

#include "core/dem.h"

/* Fills a grid of at least 2 x 2 whose corners are the centres of the DEM's corner cells. Heights
 * are bilinear in those of the four nearest cells that have one. It reads a band at a time. */
crag_status heightmap_sample(crag_context *context, crag_dem *dem, crag_grid *heights);

/* Gives voids heights that run smoothly between those about them, and counts them. */
crag_status heightmap_fill(crag_context *context, crag_grid *heights, int64_t *filled);

#endif
