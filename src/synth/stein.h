/* Exact fBm by intrinsic embedding (M. L. Stein, J. Comput. Graph. Stat. 11, 2002).
 *
 * With distances r in units of the grid's diagonal, a = 2H, and a reach R >= 1,
 *
 *     K(r) = c0 - r^a + c2 r²      for r <= 1
 *            beta (R - r)³ / r     for 1 < r < R, and 0 beyond
 *
 * is the covariance of a stationary field X, if R is large enough. With two standard normals N,
 * X(p) + sqrt(2 c2) p·N then has increments of variance 2 |p - q|^a all over the grid. X is drawn
 * on a torus of period R + side, on which no copy of K reaches a lag that the grid holds. */
#ifndef SYNTH_STEIN_H
#define SYNTH_STEIN_H

#include "synth/torus.h"

#define LOWEST_HURST 0.02
#define HIGHEST_HURST 0.98

/* A profile is stood upright, which leaves its cells in the same order. A thin strip is laid along
 * x, on an open torus. */
typedef struct stein_embedding {
    torus *field;
    const geometry *grid;
    bool open;
    double other_bytes;    /* that must fit in memory beside the torus */
    double step_x, step_y; /* the sides of a cell, in diagonals */
    double diagonal_m;
    double reach;
    double hurst, c2; /* of the spectrum that the torus holds */
} stein_embedding;

/* Makes a torus that is likely to serve exponents up to `hurst`, or refuses one that would not fit
 * in memory. `grid` must outlive it. Release it with torus_free(embedding->field). */
crag_status stein_embed(crag_context *context, const geometry *grid, double hurst,
                        double other_bytes, stein_embedding *embedding);

/* The same, but never open, for a caller that filters the spectrum. */
crag_status stein_embed_closed(crag_context *context, const geometry *grid, double hurst,
                               double other_bytes, stein_embedding *embedding);

/* Gives the torus the spectrum of K, and leaves the eigenvalues in its `work`. While any is
 * negative, it raises the reach and replaces the torus, whose noise then differs. */
crag_status stein_set_hurst(crag_context *context, stein_embedding *embedding, double hurst,
                            stage progress);

/* What turns X into z with Var(z(p) - z(q)) = amplitude² (|p - q| / length)^2H. */
torus_finish stein_finish(const stein_embedding *embedding, draw_key key, double amplitude_m,
                          double length_m);

#endif
