#include "core/grid.h"

#include <math.h>

#include "core/integer.h"
#include "core/memory.h"

crag_status grid_new(crag_context *context, int64_t width, int64_t height, crag_grid **grid)
{
    *grid = NULL;
    TRY(memory_require(context, (double)width * (double)height * sizeof(float), "the grid"));
    crag_grid *made = owner_new(context, sizeof *made);
    if (!made)
        return CRAG_ERR_MEMORY;
    *made = (crag_grid){width, height, owned_array(context, made, width * height, sizeof(float))};
    if (!made->z) {
        crag_free(made);
        return CRAG_ERR_MEMORY;
    }
    *grid = made;
    return CRAG_OK;
}

void grid_range(const crag_grid *grid, float *lowest, float *highest)
{
    enum { LANES = 256 };
    float low[LANES], high[LANES];
    for (int i = 0; i < LANES; i++) {
        low[i] = INFINITY;
        high[i] = -INFINITY;
    }
    for (int64_t start = 0; start < grid_cells(grid); start += LANES)
        widen_ranges(grid->z + start, (int)lesser(LANES, grid_cells(grid) - start), low, high);
    *lowest = INFINITY;
    *highest = -INFINITY;
    for (int i = 0; i < LANES; i++) {
        *lowest = fminf(*lowest, low[i]);
        *highest = fmaxf(*highest, high[i]);
    }
}
