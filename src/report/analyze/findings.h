/* What each result comes to, in plain sentences that claim no more than it shows. They carry the
 * marks of report/page.h. */
#ifndef REPORT_ANALYZE_FINDINGS_H
#define REPORT_ANALYZE_FINDINGS_H

#include <crag/analyze.h>

#include "report/text.h"

/* "0.52 to 0.61", with one more decimal if the ends would hardly differ. */
phrase say_interval(const double interval[2], int decimals);

/* "180 m to 2.9 km". */
phrase say_scales(const double range_m[2], bool in_meters);

/* "young", "leans old", "undecided". It only leans if the odds are under 3 to 1, or it has caveats.
 */
phrase say_verdict(const crag_classify_result *classify);

phrase dimension_finding(const crag_dimension_result *dimension);
phrase crossover_finding(const crag_scaling_result *scaling);
phrase anisotropy_finding(const crag_scaling_result *scaling);
phrase multifractal_finding(const crag_scaling_result *scaling);
phrase holder_finding(const crag_holder_result *holder);
phrase correlate_finding(const crag_correlate_result *correlate);

/* `correlate`, which may be NULL, tells whether the two estimators disagree. */
phrase fit_finding(const crag_model *fit, const crag_correlate_result *correlate);
phrase classify_finding(const crag_classify_result *classify);

/* Follows the Hölder exponent wherever it is a headline; empty unless rounding is left in it. */
const char *rounding_caveat(const crag_analyze_result *result);

#endif
