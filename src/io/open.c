#include <math.h>
#include <ogr_srs_api.h>

#include "core/dem.h"
#include "core/memory.h"
#include "core/options.h"
#include "io/gdal_scope.h"

void crag_dem_defaults(crag_dem_options *options, size_t size)
{
    static const crag_dem_options defaults = {
        .nodata = NAN, .z_scale = NAN, .cell_size_m = NAN, .bbox = {NAN, NAN, NAN, NAN}};
    options_give(options, size, &defaults, sizeof defaults);
}

static crag_status read_file(crag_context *context, crag_dem *dem, int reader, area cells, float *z,
                             ptrdiff_t stride)
{
    (void)reader;
    gdal_scope scope;
    gdal_enter(&scope);
    GDALRasterBandH band = GDALGetRasterBand(dem->source_state, 1);
    CPLErr error = GDALRasterIO(band, GF_Read, (int)cells.x, (int)cells.y, (int)cells.width,
                                (int)cells.height, z, (int)cells.width, (int)cells.height,
                                GDT_Float32, 0, (int)(stride * sizeof *z));
    int tagged;
    float nodata = (float)GDALGetRasterNoDataValue(band, &tagged);
    GDALFlushRasterCache(band);
    gdal_leave(&scope);
    for (int64_t y = 0; y < cells.height; y++)
        for (float *at = z + y * stride, *end = at + cells.width; at < end; at++)
            *at = (tagged && *at == nodata) || !(fabsf(*at) < 1e38F) ? NAN : *at;
    return error ? FAIL(context, CRAG_ERR_INPUT, "cannot read %s: %s", dem->name, scope.message)
                 : CRAG_OK;
}

static void close_file(crag_dem *dem)
{
    if (dem->source_state)
        GDALClose(dem->source_state);
}

static crag_status open_file(crag_context *context, crag_dem *dem, const char *path)
{
    static const dem_source source = {.read = read_file, .close = close_file};
    const char **files = owned_array(context, dem, 2, sizeof *files);
    if (!files)
        return CRAG_ERR_MEMORY;
    GDALDatasetH file = GDALOpen(path, GA_ReadOnly);
    files[0] = owned_text(context, dem, "%s", path);
    *dem = (crag_dem){.source = &source,
                      .source_state = file,
                      .name = files[0],
                      .recipe = "",
                      .files = files,
                      .max_readers = 1,
                      .block_rows = 1};
    if (!file || GDALGetRasterCount(file) < 1)
        return FAIL(context, CRAG_ERR_INPUT, "cannot open %s", path);
    geometry *grid = &dem->geometry;
    *grid = geometry_plain(GDALGetRasterXSize(file), GDALGetRasterYSize(file), 0);
    dem->height_step_m = GDALDataTypeIsInteger(GDALGetRasterDataType(GDALGetRasterBand(file, 1)));
    double *t = grid->transform;
    if (GDALGetGeoTransform(file, t) != CE_None)
        return CRAG_OK;
    OGRSpatialReferenceH crs = GDALGetSpatialRef(file);
    grid->georeferenced = grid->in_metres = true;
    grid->cell = (cell_size){fabs(t[1]), fabs(t[5])};
    grid->crs_wkt = crs ? owned_text(context, dem, "%s", GDALGetProjectionRef(file)) : NULL;
    grid->in_degrees = crs && OSRIsGeographic(crs);
    if (!grid->in_degrees)
        return CRAG_OK;
    cell_size *rows = owned_array(context, dem, grid->height, sizeof *rows);
    if (!rows)
        return CRAG_ERR_MEMORY;
    for (int64_t y = 0; y < grid->height; y++)
        rows[y] = (cell_size){111320 * grid->cell.x_m *
                                  cos((t[3] + ((double)y + 0.5) * t[5]) * M_PI / 180),
                              111130 * grid->cell.y_m};
    grid->row_cell = rows;
    grid->cell = rows[grid->height / 2];
    return CRAG_OK;
}

crag_status crag_dem_open(crag_context *context, const char *const *paths, int path_count,
                          const crag_dem_options *options, crag_dem **dem)
{
    (void)options;
    *dem = NULL;
    if (path_count != 1)
        return FAIL(context, CRAG_ERR_UNSUPPORTED, "mosaics cannot be read yet");
    *dem = owner_new(context, sizeof **dem);
    if (!*dem)
        return CRAG_ERR_MEMORY;
    gdal_scope scope;
    gdal_enter(&scope);
    crag_status status = open_file(context, *dem, paths[0]);
    gdal_leave(&scope);
    if (status != CRAG_OK) {
        crag_dem_close(*dem);
        *dem = NULL;
    }
    return status;
}
