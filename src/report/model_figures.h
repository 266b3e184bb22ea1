/* The function g as a figure. */
#ifndef REPORT_MODEL_FIGURES_H
#define REPORT_MODEL_FIGURES_H

#include <crag/holder.h>
#include <crag/model.h>

#include "report/figure.h"

/* Adds "g", over `plane`, which is of the `ratio` estimator. That and `figures` may be NULL. */
void add_fit_figure(album *figures, const crag_model *model, const crag_phase_plane *plane);

#endif
