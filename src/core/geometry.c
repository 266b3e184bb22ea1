#include "core/geometry.h"

#include <math.h>
#include <stddef.h>

geometry geometry_plain(int64_t width, int64_t height, double cell_size_m)
{
    bool in_meters = cell_size_m > 0;
    double side = in_meters ? cell_size_m : 1;
    return (geometry){.width = width,
                      .height = height,
                      .georeferenced = in_meters,
                      .transform = {0, side, 0, side * (double)height, 0, -side},
                      .in_meters = in_meters,
                      .cell = {side, side}};
}

cell_size geometry_cell_at(const geometry *grid, int64_t row)
{
    return grid->row_cell ? grid->row_cell[row] : grid->cell;
}

double geometry_cell_side_m(const geometry *grid)
{
    return sqrt(grid->cell.x_m * grid->cell.y_m);
}

void geometry_locate(const geometry *grid, double column, double row, double *x, double *y)
{
    const double *t = grid->transform;
    *x = t[0] + column * t[1] + row * t[2];
    *y = t[3] + column * t[4] + row * t[5];
}

geometry geometry_coarsen(const geometry *grid, double column, double row, double step,
                          int64_t width, int64_t height)
{
    geometry coarse = *grid;
    coarse.width = width;
    coarse.height = height;
    for (int i = 0; i < 6; i++)
        coarse.transform[i] *= step;
    geometry_locate(grid, column, row, &coarse.transform[0], &coarse.transform[3]);
    coarse.cell = (cell_size){grid->cell.x_m * step, grid->cell.y_m * step};
    coarse.row_cell = NULL;
    return coarse;
}
