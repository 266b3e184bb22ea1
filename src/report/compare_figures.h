/* Two terrains side by side, as figures. */
#ifndef REPORT_COMPARE_FIGURES_H
#define REPORT_COMPARE_FIGURES_H

#include "analysis/comparison.h"
#include "report/figure.h"

/* Adds "relief-a", "relief-b", "hypsometry", "roughness-by-scale", "exponent-by-scale",
 * "skewness-by-scale" and, where they were measured, "local-exponents", "exponent-by-altitude",
 * "roughness-by-direction", "exponent-by-moment" and "hollows". */
void add_compare_figures(album *figures, const comparison *found, crag_dem *const dems[2]);

#endif
