/* Arithmetic on rectangles of cells. */
#ifndef IO_AREAS_H
#define IO_AREAS_H

#include "core/geometry.h"
#include "core/integer.h"

/* What two areas share, which may be empty. */
static inline area area_shared(area a, area b)
{
    int64_t x = greater(a.x, b.x), y = greater(a.y, b.y);
    return (area){x, y, lesser(a.x + a.width, b.x + b.width) - x,
                  lesser(a.y + a.height, b.y + b.height) - y};
}

static inline bool area_is_empty(area cells)
{
    return cells.width <= 0 || cells.height <= 0;
}

#endif
