/* Every analysis at once, as a report. */
#ifndef CRAG_ANALYZE_H
#define CRAG_ANALYZE_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
