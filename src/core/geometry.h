/* Where a raster lies and how large its cells are. */
#ifndef CORE_GEOMETRY_H
#define CORE_GEOMETRY_H

#include <stdbool.h>
#include <stdint.h>

/* A rectangle of cells. */
typedef struct area {
    int64_t x, y, width, height;
} area;

typedef struct cell_size {
    double x_m, y_m;
} cell_size;

/* Describes the cells as estimators see them: north up and east right, as nearly as flipping
 * allows. The pointers belong to whoever made the geometry. */
typedef struct geometry {
    int64_t width, height;
    bool georeferenced;        /* false: `transform` is nominal and is not written to maps */
    double transform[6];       /* GDAL's affine transform, from cell corners to coordinates */
    const char *crs_wkt;       /* NULL if none is known */
    bool in_degrees;           /* coordinates are longitude and latitude */
    bool flipped_x, flipped_y; /* the file runs the other way; maps are flipped back */
    double up_azimuth_deg;     /* of the direction to the row above, clockwise from north */
    bool in_meters;            /* false: sizes are unknown, and lengths count cells */
    cell_size cell;            /* on the ground, at the centre */
    const cell_size *row_cell; /* for each row, where it varies; else NULL */
} geometry;

/* Square cells with no place on a map. A cell size of 0 works in cells. */
geometry geometry_plain(int64_t width, int64_t height, double cell_size_m);

cell_size geometry_cell_at(const geometry *grid, int64_t row);

/* The side of a square as large as the central cell. */
double geometry_cell_side_m(const geometry *grid);

/* Coordinates of a point given in cells; (0.5, 0.5) is the centre of the first cell. */
void geometry_locate(const geometry *grid, double column, double row, double *x, double *y);

/* A grid over the same ground whose cells are `step` times as large, and whose corner lies at
 * (column, row) of this one. Its cell size is that of the centre throughout. */
geometry geometry_coarsen(const geometry *grid, double column, double row, double step,
                          int64_t width, int64_t height);

#endif
