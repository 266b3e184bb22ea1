#include "vehicle/heightmap.h"

#include <math.h>

#include "core/grid.h"
#include "core/integer.h"
#include "core/memory.h"

enum { BAND_CELLS = 1 << 23, RELAXATIONS = 8 };

/* Whole numbers are the centres of cells. Voids are left out, and the rest weighted up. */
static float interpolate(const crag_grid *grid, double column, double row)
{
    int64_t left = (int64_t)column, top = (int64_t)row;
    double sum = 0, weights = 0;
    for (int64_t y = top; y <= lesser(top + 1, grid->height - 1); y++) {
        for (int64_t x = left; x <= lesser(left + 1, grid->width - 1); x++) {
            double weight = (1 - fabs(column - (double)x)) * (1 - fabs(row - (double)y));
            float z = grid->z[y * grid->width + x];
            sum += isnan(z) ? 0 : weight * z;
            weights += isnan(z) ? 0 : weight;
        }
    }
    return weights > 0 ? (float)(sum / weights) : NAN;
}

static double position(int64_t index, int64_t count, int64_t source_count)
{
    return (double)(index * (source_count - 1)) / (double)(count - 1);
}

crag_status heightmap_sample(crag_context *context, crag_dem *dem, crag_grid *heights)
{
    const int64_t width = dem->geometry.width, height = dem->geometry.height;
    for (int64_t y = 0; y < heights->height;) {
        TRY(context_progress(context, "Sampling", (double)y / (double)heights->height));
        int64_t top = (int64_t)position(y, heights->height, height);
        area cells = {0, top, width, lesser(greater(BAND_CELLS / width, 2), height - top)};
        crag_grid *band;
        TRY(dem_read_area(context, dem, cells, &band));
        for (; y < heights->height; y++) {
            double row = position(y, heights->height, height) - (double)top;
            if (row > (double)(cells.height - 1))
                break;
            for (int64_t x = 0; x < heights->width; x++)
                heights->z[y * heights->width + x] =
                    interpolate(band, position(x, heights->width, width), row);
        }
        crag_free(band);
    }
    return CRAG_OK;
}

/* Moves each filled cell to the mean of its four neighbours, towards a solution of Laplace's
 * equation. */
static void relax(crag_grid *grid, const bool *is_filled)
{
    const int64_t width = grid->width, height = grid->height;
    for (int64_t y = 0; y < height; y++) {
        for (int64_t x = 0; x < width; x++) {
            float *z = grid->z + y * width + x;
            if (is_filled[y * width + x])
                *z = (z[x > 0 ? -1 : 0] + z[x + 1 < width] + z[y > 0 ? -width : 0] +
                      z[y + 1 < height ? width : 0]) /
                     4;
        }
    }
}

/* Voids take their first heights from a grid of half the size, itself filled in this way. */
static crag_status fill_from(crag_context *context, crag_grid *half, crag_grid *grid)
{
    for (int64_t y = 0; y < half->height; y++)
        for (int64_t x = 0; x < half->width; x++)
            half->z[y * half->width + x] =
                interpolate(grid, 2 * (double)x + 0.5, 2 * (double)y + 0.5);
    TRY(heightmap_fill(context, half, &(int64_t){0}));
    bool *is_filled = owned_array(context, half, grid_cells(grid), sizeof *is_filled);
    if (!is_filled)
        return CRAG_ERR_MEMORY;
    for (int64_t y = 0, i = 0; y < grid->height; y++) {
        for (int64_t x = 0; x < grid->width; x++, i++) {
            is_filled[i] = isnan(grid->z[i]);
            if (is_filled[i])
                grid->z[i] =
                    interpolate(half, fmax((double)x / 2 - 0.25, 0), fmax((double)y / 2 - 0.25, 0));
        }
    }
    for (int pass = 0; pass < RELAXATIONS; pass++)
        relax(grid, is_filled);
    return CRAG_OK;
}

crag_status heightmap_fill(crag_context *context, crag_grid *heights, int64_t *filled)
{
    *filled = 0;
    for (int64_t i = 0; i < grid_cells(heights); i++)
        *filled += isnan(heights->z[i]) != 0;
    if (*filled == 0)
        return CRAG_OK;
    if (*filled == grid_cells(heights))
        return FAIL(context, CRAG_ERR_TOO_SMALL,
                    "every point of the heightmap falls on a void; crop the DEM with --bbox");
    crag_grid *half;
    TRY(grid_new(context, divide_up(heights->width, 2), divide_up(heights->height, 2), &half));
    crag_status status = fill_from(context, half, heights);
    crag_free(half);
    return status;
}
