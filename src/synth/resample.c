#include "synth/resample.h"

#include <math.h>

#include "core/grid.h"
#include "core/integer.h"

typedef struct between {
    int64_t before, after;
    double weight; /* of the one after */
} between;

static between locate(int64_t index, int64_t count, int64_t source_count)
{
    double at = ((double)index + 0.5) * (double)source_count / (double)count - 0.5;
    at = fmin(fmax(at, 0), (double)(source_count - 1));
    return (between){(int64_t)at, lesser((int64_t)at + 1, source_count - 1), at - floor(at)};
}

static double blend(const float *row, between x)
{
    return row[x.before] + x.weight * (row[x.after] - row[x.before]);
}

void resample_into_voids(const crag_grid *from, crag_grid *to)
{
    for (int64_t row = 0; row < to->height; row++) {
        const between y = locate(row, to->height, from->height);
        for (int64_t column = 0; column < to->width; column++) {
            float *cell = to->z + row * to->width + column;
            if (!isnan(*cell))
                continue;
            const between x = locate(column, to->width, from->width);
            double above = blend(from->z + y.before * from->width, x);
            double below = blend(from->z + y.after * from->width, x);
            *cell = (float)(above + y.weight * (below - above));
        }
    }
}

static float mean_of_four(const crag_grid *grid, int64_t column, int64_t row)
{
    float sum = 0, count = 0;
    for (int64_t y = row; y < lesser(row + 2, grid->height); y++) {
        for (int64_t x = column; x < lesser(column + 2, grid->width); x++) {
            float value = grid->z[y * grid->width + x];
            sum += isnan(value) ? 0 : value;
            count += isnan(value) ? 0 : 1;
        }
    }
    return count > 0 ? sum / count : NAN;
}

crag_status fill_voids(crag_context *context, crag_grid *grid)
{
    if (grid_cells(grid) == 1)
        return CRAG_OK;
    crag_grid *coarse;
    TRY(grid_new(context, divide_up(grid->width, 2), divide_up(grid->height, 2), &coarse));
    for (int64_t row = 0; row < coarse->height; row++)
        for (int64_t column = 0; column < coarse->width; column++)
            coarse->z[row * coarse->width + column] = mean_of_four(grid, 2 * column, 2 * row);
    crag_status status = fill_voids(context, coarse);
    if (status == CRAG_OK)
        resample_into_voids(coarse, grid);
    crag_free(coarse);
    return status;
}
