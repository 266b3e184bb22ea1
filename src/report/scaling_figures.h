/* Roughness by scale, direction and moment order, as figures. */
#ifndef REPORT_SCALING_FIGURES_H
#define REPORT_SCALING_FIGURES_H

#include <crag/scaling.h>

#include "report/figure.h"

/* Adds "exponent-by-scale" and, where they were measured, "roughness-by-direction",
 * "exponent-by-direction" and "exponent-by-moment". `figures` may be NULL. */
void add_scaling_figures(album *figures, const crag_scaling_result *result);

#endif
