/* Surfaces of known roughness. Each kind has a constructor that returns a generator, from which
 * any number of independent surfaces can be drawn:
 *
 *     crag_fbm_options fbm;
 *     crag_fbm_defaults(&fbm, sizeof fbm);
 *     fbm.hurst = 0.8;
 *     crag_generator *generator;
 *     crag_grid *grid;
 *     if (crag_fbm_generator(context, NULL, &fbm, &generator) == CRAG_OK &&
 *         crag_generate(context, generator, seed, 0, &grid) == CRAG_OK) {
 *         ...
 *         crag_free(grid);
 *     }
 *     crag_generator_free(generator);
 *
 * A generator belongs to one thread at a time. */
#ifndef CRAG_SYNTH_H
#define CRAG_SYNTH_H

#include <crag/dem.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct crag_generator crag_generator;

/* What every kind takes. */
typedef struct crag_surface_options {
    size_t size;
    int64_t width, height; /* in cells; a height of 1 gives a profile; 0 is the kind's default */
    double cell_size_m;    /* NaN is the kind's default: 1, unless it says otherwise */
    double relief_m;       /* rescales each surface to run from 0 to this; NaN does not */
    /* In place of a size and a cell size: this DEM's grid and coordinate system. Cells may be
     * oblong, and all count as the one at the centre. It must outlive the generator. */
    const crag_dem *like;
} crag_surface_options;

void crag_surface_defaults(crag_surface_options *options, size_t size);

/* Draws surface number `index`, from 0, of a seed. The heights depend on nothing else. */
crag_status crag_generate(crag_context *context, crag_generator *generator, uint64_t seed,
                          int index, crag_grid **grid);

/* Writes surfaces 0 to `count` - 1 of a seed as the bands of a raster. A format that holds no
 * floats, such as PNG, gets 16 bits, with the scale and offset that give metres. */
crag_status crag_generate_raster(crag_context *context, crag_generator *generator, uint64_t seed,
                                 int count, const crag_output *output);

/* A parameter or a finding, by its key in the JSON of `crag synth`: "dimension", "residual".
 * NaN if the generator has none of that name. */
double crag_generator_value(const crag_generator *generator, const char *key);

/* NULL is allowed. */
void crag_generator_free(crag_generator *generator);

/* Exact fractional Brownian motion: Gaussian, 0 at the first cell, and for all cells p and q
 *
 *     Var(z(p) - z(q)) = amplitude² (|p - q| / length)^2H. */
typedef struct crag_fbm_options {
    size_t size;
    double hurst;       /* H, from 0.02 to 0.98 */
    double amplitude_m; /* the RMS difference in height between two points... */
    double length_m;    /* ...that lie this far apart */
    bool periodic;      /* a surface of mean 0 that tiles, and obeys the law only at short lags */
} crag_fbm_options;

void crag_fbm_defaults(crag_fbm_options *options, size_t size);
crag_status crag_fbm_generator(crag_context *context, const crag_surface_options *surface,
                               const crag_fbm_options *options, crag_generator **generator);

/* Dubuc's Takagi surface, the sum over n from 1 of b^n psi(2^(n-1) x), or for a profile his curve.
 * The cell centres of the longer side span [0, 1], both ends included. The default side is 1025.
 * Where it is proved, the value "dimension" is log2(8b), or log2(4b) for a curve. */
typedef enum crag_takagi_variant {
    CRAG_TAKAGI_PLAIN,
    CRAG_TAKAGI_BINARY, /* each copy of the kernel points up or down at random */
    CRAG_TAKAGI_PHASE   /* each level is shifted at random, and n starts from 0 */
} crag_takagi_variant;

typedef enum crag_takagi_kernel {
    CRAG_TAKAGI_PYRAMID,
    CRAG_TAKAGI_COSINE /* sin²(pi x) sin²(pi y) */
} crag_takagi_kernel;

typedef struct crag_takagi_options {
    size_t size;
    double b; /* above 0.5, up to 0.999 */
    crag_takagi_variant variant;
    crag_takagi_kernel kernel;
} crag_takagi_options;

void crag_takagi_defaults(crag_takagi_options *options, size_t size);
crag_status crag_takagi_generator(crag_context *context, const crag_surface_options *surface,
                                  const crag_takagi_options *options, crag_generator **generator);

/* Ausloos and Berman's Weierstrass-Mandelbrot surface, with x and y from the south-west cell:
 *
 *     z = L (G / L)^(D-2) sqrt(ln(gamma) / M) times the sum over m = 1..M and n = 0..terms-1 of
 *         gamma^((D-3) n) (cos(phi) - cos(2 pi gamma^n (x cos(a) + y sin(a)) / L + phi)),
 *
 * where a = pi m / M, and each term has its own random phase phi. */
typedef struct crag_wm_options {
    size_t size;
    double dimension;     /* D, between 2 and 3 */
    int ridges;           /* M, from 1 to 1024 */
    int terms;            /* 0 goes on until the rest is negligible */
    double gamma;         /* from 1.01 to 100 */
    double length_m;      /* L, the longest wavelength; NaN is the longer side */
    double coefficient_m; /* G */
} crag_wm_options;

void crag_wm_defaults(crag_wm_options *options, size_t size);
crag_status crag_wm_generator(crag_context *context, const crag_surface_options *surface,
                              const crag_wm_options *options, crag_generator **generator);

#ifdef __cplusplus
}
#endif

#endif
