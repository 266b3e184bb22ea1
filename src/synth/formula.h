/* A user's formula for an exponent, read by muParser. */
#ifndef SYNTH_FORMULA_H
#define SYNTH_FORMULA_H

#include "core/context.h"

enum { LONGEST_FORMULA = 1000 };

/* Fills a grid with the formula's values. `variables` is "xy" or "z": the first runs from 0 to 1
 * along each row, and the second from the last row to the first. Fails with CRAG_ERR_ARGUMENT,
 * naming `flag`, if the text does not parse or any value is not a number from 0 to 1. */
crag_status formula_tabulate(crag_context *context, const char *flag, const char *text,
                             const char *variables, crag_grid *values);

#endif
