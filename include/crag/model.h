/* Classification and fitted models. */
#ifndef CRAG_MODEL_H
#define CRAG_MODEL_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
