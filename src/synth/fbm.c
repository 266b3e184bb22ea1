#include <math.h>

#include "core/options.h"
#include "synth/stein.h"

typedef struct fbm {
    crag_fbm_options options;
    stein_embedding embedding;
    bool ready; /* the torus holds the spectrum */
} fbm;

void crag_fbm_defaults(crag_fbm_options *options, size_t size)
{
    const crag_fbm_options defaults = {.hurst = 0.8, .amplitude_m = 1, .length_m = 1};
    options_give(options, size, &defaults, sizeof defaults);
}

static double grid_bytes(const geometry *grid)
{
    return (double)grid->width * (double)grid->height * sizeof(float);
}

/* Waits for the first draw, so that an output that cannot be written is refused at once. */
static crag_status find_spectrum(crag_context *context, fbm *self, const geometry *grid)
{
    const double hurst = self->options.hurst;
    if (!self->embedding.field)
        TRY(stein_embed(context, grid, stein_first_reach(hurst), grid_bytes(grid),
                        &self->embedding));
    for (;;) {
        TRY(stein_set_hurst(context, &self->embedding, hurst, (stage){"Drawing", 0, 0.5},
                            &self->ready));
        if (self->ready)
            return CRAG_OK;
        TRY(stein_widen(context, grid, grid_bytes(grid), &self->embedding));
    }
}

static crag_status draw_exact(crag_context *context, crag_generator *generator, draw_key key,
                              crag_grid *grid)
{
    fbm *self = generator->state;
    const stage progress = {"Drawing", self->ready ? 0 : 0.5, 1};
    if (!self->ready)
        TRY(find_spectrum(context, self, &generator->geometry));
    return stein_draw(context, &self->embedding, key, self->options.amplitude_m,
                      self->options.length_m, progress, grid->z);
}

static void release(void *state)
{
    torus_free(((fbm *)state)->embedding.field);
}

static const generator_kind exact_kind = {"fbm", sizeof(fbm), draw_exact, .release = release};

crag_status crag_fbm_generator(crag_context *context, const crag_surface_options *surface,
                               const crag_fbm_options *options, crag_generator **generator)
{
    *generator = NULL;
    crag_fbm_options chosen;
    crag_fbm_defaults(&chosen, sizeof chosen);
    TRY(options_take(context, &chosen, options));
    TRY(require_between(context, "--hurst", chosen.hurst, LOWEST_HURST, HIGHEST_HURST));
    TRY(require_positive(context, "--amplitude", chosen.amplitude_m));
    TRY(require_positive(context, "--length", chosen.length_m));

    crag_generator *made;
    TRY(generator_new(context, &exact_kind, surface, &made));
    fbm *self = made->state;
    self->options = chosen;
    generator_option(made, "hurst", chosen.hurst);
    generator_option(made, "amplitude_m", chosen.amplitude_m);
    generator_option(made, "length_m", chosen.length_m);
    crag_status status = stein_embed(context, &made->geometry, stein_first_reach(chosen.hurst),
                                     grid_bytes(&made->geometry), &self->embedding);
    return generator_finish(made, status, generator);
}
