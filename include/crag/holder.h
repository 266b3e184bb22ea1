/* Pointwise Hölder exponents, and their correlation with altitude. */
#ifndef CRAG_HOLDER_H
#define CRAG_HOLDER_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
