/* Classification for callers that have the correlations already. */
#ifndef ANALYSIS_CLASSIFY_H
#define ANALYSIS_CLASSIFY_H

#include <crag/holder.h>
#include <crag/model.h>

struct crag_correlate_result;

/* As crag_classify(), with the sign rule read from `correlations`: NULL if there are none. */
crag_status classify_with(crag_context *context, crag_dem *dem,
                          const crag_classify_options *options,
                          const struct crag_correlate_result *correlations, const crag_output *map,
                          crag_classify_result **result);

#endif
