/* Roughness by scale, direction and moment order; validation and comparison. */
#ifndef CRAG_SCALING_H
#define CRAG_SCALING_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
