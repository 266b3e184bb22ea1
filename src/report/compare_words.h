/* A comparison in words. */
#ifndef REPORT_COMPARE_WORDS_H
#define REPORT_COMPARE_WORDS_H

#include "analysis/comparison.h"
#include "report/text.h"

enum { MAX_FINDINGS = COMPARED_GROUPS + 1 };

/* What a statistic is, with its unit and scale: "RMS roughness (m) at 78 m". */
phrase statistic_label(const crag_statistic *statistic, bool in_meters);

/* Its value on one terrain. */
phrase statistic_value(const crag_statistic *statistic, double value);

/* A sentence for each respect in which the terrains, called A and B, plainly differ. Returns how
 * many. */
int compare_findings(const comparison *found, phrase findings[MAX_FINDINGS]);

#endif
