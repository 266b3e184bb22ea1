/* The unit of work of every estimator. */
#ifndef CORE_TILE_H
#define CORE_TILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Room past the end of each row of a tile, so that loops may round their length up to a whole
 * vector. It holds arbitrary values. */
enum { TILE_SLACK = 16 };

/* A rectangle of heights with a halo of its neighbours' on every side. z[0] is its own first cell,
 * and z[row * stride + column] may be read from -halo to height + halo - 1, and likewise across.
 * Beyond the raster, the halo is void. */
typedef struct tile {
    int64_t x, y; /* of z[0] in the raster */
    int width, height, halo;
    ptrdiff_t stride;
    const float *z;
    bool has_voids; /* halo included */
} tile;

/* The largest tile of a sweep. Tiles begin at multiples of this width and height. */
typedef struct tile_shape {
    int width, height, halo;
} tile_shape;

#endif
