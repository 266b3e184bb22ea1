/* How the fine relief varies from place to place, and follows altitude.
 *
 * Smoothness is -ln V, where V is the energy behind the `direct` exponent; the two differ only by
 * a factor and a constant, so their correlations are the same. */
#ifndef ESTIMATE_COUPLING_H
#define ESTIMATE_COUPLING_H

#include "estimate/lattice.h"

typedef struct coupling {
    double whole_r;  /* between altitude and smoothness */
    double window_r; /* its mean in windows of about 256 cells; NaN if none fits */
    double spread;   /* the standard deviation of smoothness */
} coupling;

/* Fields on the lattice, of which multiples might be added to the smoothness. */
enum { LEVERS = 3 };

/* Covariances, from which the coupling follows for any such multiples. An owner. */
typedef struct coupling_table coupling_table;

/* The lattice's exponents must be smoothness. `levers` may be NULL. */
crag_status coupling_tabulate(crag_context *context, const lattice *samples,
                              float *const levers[LEVERS], coupling_table **table);

coupling coupling_with(const coupling_table *table, const double multiples[LEVERS]);

#endif
