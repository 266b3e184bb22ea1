#include "core/grid.h"

#include <math.h>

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
    float low = INFINITY, high = -INFINITY;
    int64_t cells = grid_cells(grid);
#pragma omp simd reduction(min : low) reduction(max : high)
    for (int64_t i = 0; i < cells; i++) {
        low = grid->z[i] < low ? grid->z[i] : low;
        high = grid->z[i] > high ? grid->z[i] : high;
    }
    *lowest = low;
    *highest = high;
}
