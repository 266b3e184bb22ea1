/* The JSON objects of `holder` and `correlate`. */
#ifndef REPORT_HOLDER_JSON_H
#define REPORT_HOLDER_JSON_H

#include <crag/holder.h>

#include "report/json.h"

const char *holder_method_name(crag_holder_method method);

json_t *holder_json(const crag_holder_result *result);
json_t *correlate_json(const crag_correlate_result *result);

#endif
