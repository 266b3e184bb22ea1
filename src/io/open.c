#include <math.h>

#include "core/dem.h"
#include "core/options.h"

void crag_dem_defaults(crag_dem_options *options, size_t size)
{
    static const crag_dem_options defaults = {
        .nodata = NAN, .z_scale = NAN, .cell_size_m = NAN, .bbox = {NAN, NAN, NAN, NAN}};
    options_give(options, size, &defaults, sizeof defaults);
}

crag_status crag_dem_open(crag_context *context, const char *const *paths, int path_count,
                          const crag_dem_options *options, crag_dem **dem)
{
    (void)paths, (void)path_count, (void)options;
    *dem = NULL;
    return FAIL(context, CRAG_ERR_UNSUPPORTED, "files cannot be read yet");
}
