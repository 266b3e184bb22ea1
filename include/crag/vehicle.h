/* Terrain for off-road vehicles. */
#ifndef CRAG_VEHICLE_H
#define CRAG_VEHICLE_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
