/* Missions in CSV, from their bytes to lines on the ground. */
#include <crag/vehicle.h>
#include <stdio.h>
#include <stdlib.h>

#include "fuzz.h"
#include "vehicle/course.h"

enum { SIDE = 16 };

static void lay_out(crag_context *context, crag_dem *dem, const crag_missions_result *list)
{
    for (int i = 0; i < list->mission_count; i++) {
        course *made = NULL;
        if (course_check(context, dem, &list->missions[i]) == CRAG_OK)
            course_read(context, dem, &list->missions[i], 1, &made);
        crag_free(made);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static float level[SIDE * SIDE];
    const char *path = "missions-input.csv";
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
    crag_context *context = crag_context_new();
    crag_dem *dem;
    if (crag_dem_wrap(context, &(crag_grid){SIDE, SIDE, level}, 1, &dem) != CRAG_OK)
        abort();
    crag_missions_result *list;
    if (crag_missions_load(context, dem, path, &list) == CRAG_OK)
        lay_out(context, dem, list);
    else if (!*crag_message(context))
        abort();
    crag_free(list);
    crag_dem_close(dem);
    crag_context_free(context);
    return 0;
}
