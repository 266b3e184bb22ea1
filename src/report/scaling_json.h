/* The results of scaling, validation and comparison as JSON. */
#ifndef REPORT_SCALING_JSON_H
#define REPORT_SCALING_JSON_H

#include <crag/scaling.h>

#include "report/json.h"

json_t *scaling_json(const crag_scaling_result *result);
json_t *validate_json(const crag_validate_result *result);
json_t *compare_json(const crag_compare_result *result);

#endif
