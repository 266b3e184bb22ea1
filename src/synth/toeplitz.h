/* Short stationary Gaussian sequences, drawn exactly and with no embedding. */
#ifndef SYNTH_TOEPLITZ_H
#define SYNTH_TOEPLITZ_H

#include <stdbool.h>

#include "core/kernel.h"

enum { TOEPLITZ_SCRATCH = 4 }; /* doubles for each item of the sequence */

/* Multiplies `count` complex numbers, in place, by the Cholesky factor of the matrix with the
 * entries covariance[|i - j|]. So white noise gets that covariance. Returns whether the matrix is
 * positive definite; with no `values`, it finds only that. */
bool toeplitz_colour(instruction_set isa, const double *covariance, int count, double *scratch,
                     float *values);

#endif
