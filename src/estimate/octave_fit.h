/* One exponent from the exponents of single octaves. Octave j runs from level j to level j + 1.
 * Any straight line fitted to the log-log points has a weighted mean of these as its slope. */
#ifndef ESTIMATE_OCTAVE_FIT_H
#define ESTIMATE_OCTAVE_FIT_H

#include "estimate/tally.h"

/* Octaves `first` to `end` - 1 can be used, and there is at least one. */
typedef struct octaves {
    int first, end;
    const level_means *means;
    double (*hurst)[MAX_LEVELS]; /* a row for each of the means' */
    double leak; /* the share of an octave's error from sampling that is left two octaves on */
    double bias; /* the error that may be left where the finest octaves are not those of fBm */
    double least_bias; /* and where they are */
    /* Neighbouring groups share the windows along their borders. The jackknife takes them as
     * independent, and so its errors must be raised by this share. */
    double shortfall;
} octaves;

typedef struct octave_fit {
    double hurst, half_width; /* of the 95% interval */
    double from, to;          /* the range, in levels; the ends may lie between two */
    bool single_law;
    int unlike[2]; /* without one, the two octaves that differ most, the finer first */
} octave_fit;

/* Raises the jackknife's errors at coarse scales, where groups are smaller than a window,
 * to what the finer octaves foretell. Call it once, before fitting. */
void octaves_widen_coarse_errors(const octaves *slopes, int window_taps);

/* Over the finest three octaves that agree. If none do, over the first two in which the surface
 * is rough. */
octave_fit fit_automatic_range(const octaves *slopes);

/* Over all the octaves: weighted by precision if they agree, and otherwise as below. */
octave_fit fit_whole_range(const octaves *slopes);

/* Ordinary least squares through the log-log points. */
octave_fit fit_least_squares(const octaves *slopes);

#endif
