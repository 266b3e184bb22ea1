/* Draws straight missions on a map of roughness classes. */
#ifndef VEHICLE_PLACEMENT_H
#define VEHICLE_PLACEMENT_H

#include <crag/vehicle.h>

#include "vehicle/class_map.h"

/* Fails, without reading a height, if no line of this length fits in the interior. */
crag_status placement_check_room(crag_context *context, const geometry *grid, area interior,
                                 double length_m);

/* Gives `ends` four numbers for each mission: x and y of its start, then of its goal. A mission
 * depends on the seed and on its number, not on how many there are. */
crag_status placement_draw(crag_context *context, const class_map *map,
                           const crag_missions_options *options, double *ends);

#endif
