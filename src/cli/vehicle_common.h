/* What the commands for vehicles share. */
#ifndef CLI_VEHICLE_COMMON_H
#define CLI_VEHICLE_COMMON_H

#include <crag/vehicle.h>

#include "cli/commands.h"
#include "io/staged.h"

/* The arguments of `roughness` and `missions` begin with this. */
typedef struct grading_arguments {
    crag_roughness_options classes;
    const char *preview;
    bool flat_is_water;
} grading_arguments;

extern const option grading_options[];

#define FLAT_IS_WATER_OPTION(offset)                                                               \
    OPTION("flat-is-water", NULL, as_flag, offset,                                                 \
           "read patches of one height as voids; without this they are level ground")

/* Opens the DEM with its flat patches kept, unless they are water. */
crag_status vehicle_open_dem(cli *run, bool flat_is_water);

/* Opens the DEM, and claims the preview; that is NULL if none is wanted. */
crag_status grading_begin(cli *run, const grading_arguments *given, staged **preview);

#endif
