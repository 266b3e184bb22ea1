/* Fractal dimension. */
#ifndef CRAG_DIMENSION_H
#define CRAG_DIMENSION_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
