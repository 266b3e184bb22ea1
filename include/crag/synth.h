/* Surfaces of known roughness. */
#ifndef CRAG_SYNTH_H
#define CRAG_SYNTH_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
