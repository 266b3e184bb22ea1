#ifndef REPORT_INFO_JSON_H
#define REPORT_INFO_JSON_H

#include <crag/info.h>

#include "report/json.h"

json_t *info_json(const crag_info_result *info);

#endif
