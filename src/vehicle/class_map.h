/* The roughness classes of a whole DEM, four cells to a byte. */
#ifndef VEHICLE_CLASS_MAP_H
#define VEHICLE_CLASS_MAP_H

#include "core/geometry.h"

typedef struct class_map {
    const geometry *grid;
    area interior; /* what lies inside the border */
    uint8_t *bits; /* zeroed at first */
} class_map;

static inline int class_map_get(const class_map *map, int64_t column, int64_t row)
{
    uint64_t i = (uint64_t)(row * map->grid->width + column);
    return map->bits[i / 4] >> (i % 4 * 2) & 3;
}

/* Each cell is set once. */
static inline void class_map_set(class_map *map, int64_t column, int64_t row, int value)
{
    uint64_t i = (uint64_t)(row * map->grid->width + column);
    map->bits[i / 4] |= (uint8_t)(value << (i % 4 * 2));
}

#endif
