/* The spectrum of a covariance that is even in x and in y, summed over its copies on a torus. */
#ifndef SYNTH_EIGENVALUES_H
#define SYNTH_EIGENVALUES_H

#include "synth/torus.h"

/* Writes the covariance at the lags (0, y), (1, y), ..., at most `limit` of them, and returns how
 * many: the rest are 0, as are all from a whole period on. Threads call it at once. */
typedef int covariance_rows(const void *plan, int64_t y, int limit, double *values);

/* Sets the torus's deviations, and leaves the eigenvalues, as doubles, in the columns of its
 * `work`. The periods are even, or 1. `*valid` says that none is negative. An open torus gets
 * its covariances across, which are valid if positive definite. */
crag_status eigenvalues_find(crag_context *context, torus *field, covariance_rows *rows,
                             const void *plan, stage progress, bool *valid);

#endif
