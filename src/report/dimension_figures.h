/* The log-log plot of a fractal dimension. */
#ifndef REPORT_DIMENSION_FIGURES_H
#define REPORT_DIMENSION_FIGURES_H

#include <crag/dimension.h>

#include "report/figure.h"

/* Adds and returns "dimension-METHOD". `figures` may be NULL. */
const figure *add_dimension_figure(album *figures, const crag_dimension_result *result);

#endif
