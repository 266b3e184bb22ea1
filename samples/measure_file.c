/* Prints the fractal dimension of a DEM. Several paths are one mosaic.
 *
 *     cc measure_file.c $(pkg-config --cflags --libs crag) -o measure_file
 *     ./measure_file jacksboro.tif
 */
#include <crag/crag.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs("usage: measure_file DEM...\n", stderr);
        return 2;
    }
    crag_context *context = crag_context_new();
    if (!context)
        return 1;

    crag_dem *dem = NULL;
    crag_dimension_result *result = NULL;
    crag_status status =
        crag_dem_open(context, (const char *const *)argv + 1, argc - 1, NULL, &dem);
    if (status == CRAG_OK)
        status = crag_dimension(context, dem, NULL, &result);

    if (status == CRAG_OK)
        printf("dimension %.3f (%.3f to %.3f) at scales of %.0f to %.0f %s\n", result->dimension,
               result->interval[0], result->interval[1], result->fit_range_m[0],
               result->fit_range_m[1], result->in_meters ? "m" : "cells");
    else
        fprintf(stderr, "%s\n", crag_message(context));
    for (int i = 0; crag_warning(context, i); i++)
        fprintf(stderr, "warning: %s\n", crag_warning(context, i));

    crag_free(result);
    crag_dem_close(dem);
    crag_context_free(context);
    return status != CRAG_OK;
}
