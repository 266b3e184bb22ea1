/* A fractal dimension as JSON. */
#ifndef REPORT_DIMENSION_JSON_H
#define REPORT_DIMENSION_JSON_H

#include <crag/dimension.h>

#include "report/json.h"

json_t *dimension_json(const crag_dimension_result *result);

#endif
