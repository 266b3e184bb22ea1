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

#ifdef __cplusplus
}
#endif

#endif
