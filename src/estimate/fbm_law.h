/* Covariances of filters on fBm, sampled on a lattice of cells. */
#ifndef ESTIMATE_FBM_LAW_H
#define ESTIMATE_FBM_LAW_H

enum { LAW_REACH = 32, MAX_TAPS = 13 };

/* Half the variogram at each offset in columns and rows, for cells of unit area. */
typedef struct fbm_law {
    double hurst, aspect;
    double half_variogram[LAW_REACH + 1][LAW_REACH + 1];
} fbm_law;

typedef struct filter_tap {
    int x, y;
    double weight;
} filter_tap;

/* A weighted sum of nearby heights. The weights sum to 0. */
typedef struct height_filter {
    int count;
    filter_tap taps[MAX_TAPS];
} height_filter;

/* `aspect` is a cell's width over its height. */
void fbm_law_init(fbm_law *law, double hurst, double aspect);

/* Of `a` at a cell and `b` at (x, y) from it. No two taps may be over LAW_REACH apart. */
double fbm_law_covariance(const fbm_law *law, const height_filter *a, const height_filter *b, int x,
                          int y);

/* The error of the best linear prediction of a cell from the twelve before it, within two rows
 * and columns, that is blind to tilt. On fBm these errors are all but independent. */
height_filter fbm_law_innovation(const fbm_law *law);

#endif
