/* What makes a vehicle one that can be built and driven. */
#ifndef VEHICLE_DRIVE_OPTIONS_H
#define VEHICLE_DRIVE_OPTIONS_H

#include <crag/vehicle.h>

/* Lays the caller's options, which may be NULL, over the defaults, and checks them. */
crag_status drive_options_take(crag_context *context, const crag_drive_options *given,
                               crag_drive_options *options);

#endif
