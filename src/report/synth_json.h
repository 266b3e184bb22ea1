/* What `crag synth` tells of the surfaces that it made. */
#ifndef REPORT_SYNTH_JSON_H
#define REPORT_SYNTH_JSON_H

#include "report/json.h"
#include "synth/generator.h"

json_t *synth_json(const crag_generator *generator, uint64_t seed, int count);

#endif
