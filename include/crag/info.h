/* How an input is read. */
#ifndef CRAG_INFO_H
#define CRAG_INFO_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
