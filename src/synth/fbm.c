#include <math.h>

#include "core/options.h"
#include "synth/stein.h"

typedef struct fbm {
    crag_fbm_options options;
    stein_embedding embedding;
} fbm;

void crag_fbm_defaults(crag_fbm_options *options, size_t size)
{
    const crag_fbm_options defaults = {.hurst = 0.8, .amplitude_m = 1, .length_m = 1};
    options_give(options, size, &defaults, sizeof defaults);
}

static crag_status draw_exact(crag_context *context, crag_generator *generator, draw_key key,
                              crag_grid *grid)
{
    const fbm *self = generator->state;
    return stein_draw(context, &self->embedding, key, self->options.amplitude_m,
                      self->options.length_m, (stage){"drawing", 0, 1}, grid->z);
}

static void release(void *state)
{
    torus_free(((fbm *)state)->embedding.field);
}

static const generator_kind exact_kind = {"fbm", sizeof(fbm), draw_exact, .release = release};

static crag_status prepare_exact(crag_context *context, fbm *self, const geometry *grid)
{
    const double hurst = self->options.hurst;
    const double grid_bytes = (double)grid->width * (double)grid->height * sizeof(float);
    TRY(stein_embed(context, grid, stein_first_reach(hurst), grid_bytes, &self->embedding));
    for (;;) {
        bool valid;
        TRY(stein_set_hurst(context, &self->embedding, hurst, (stage){"embedding", 0, 1}, &valid));
        if (valid)
            return CRAG_OK;
        TRY(stein_widen(context, grid, grid_bytes, &self->embedding));
    }
}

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
    return generator_finish(made, prepare_exact(context, self, &made->geometry), generator);
}
