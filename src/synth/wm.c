/* M. Ausloos and D. H. Berman, A multivariate Weierstrass-Mandelbrot function, Proc. R. Soc.
 * Lond. A 400, 1985. */
#include "synth/wm.h"

#include <math.h>

#include "core/integer.h"
#include "core/memory.h"
#include "core/options.h"
#include "core/random.h"

enum { MAX_RIDGES = 1024 };

/* A double holds a phase of this many turns to a few thousandths of one. */
static const double MOST_TURNS = 0x1p44;

/* Shares of the variance between neighbouring cells that the terms left out would have added. */
static const double NEGLIGIBLE_SHARE = 1e-3, NOTABLE_SHARE = 0.1;

typedef struct wm {
    crag_wm_options options;
    wave_pair *pairs;
} wm;

void crag_wm_defaults(crag_wm_options *options, size_t size)
{
    const crag_wm_options defaults = {
        .dimension = 2.2, .ridges = 21, .gamma = 1.5, .length_m = NAN, .coefficient_m = 0.01};
    options_give(options, size, &defaults, sizeof defaults);
}

double wm_phase(draw_key key, int m, int n)
{
    return random_uniform(random_at(key.seed, (uint32_t)m, (uint32_t)n, 0, key.index).word[0]);
}

/* Ridges m and M - m are mirror images. Ridge M, and M / 2 if there is one, stand alone. */
wave_pair wm_pair(const crag_wm_options *options, const geometry *grid, draw_key key, int m, int n,
                  double *offset)
{
    const double length = options->length_m, d = options->dimension, gamma = options->gamma;
    const double amplitude = length * pow(options->coefficient_m / length, d - 2) *
                             sqrt(log(gamma) / options->ridges) * pow(gamma, (d - 3) * n);
    const double angle = M_PI * m / options->ridges, frequency = pow(gamma, n) / length;
    const bool upright = 2 * m == options->ridges;
    wave_pair pair = {.per_column = upright ? 0 : frequency * cos(angle) * grid->cell.x_m,
                      .per_row = -frequency * sin(angle) * grid->cell.y_m};
    const int ridges[2] = {upright ? 0 : m, options->ridges - m};
    for (int side = 0; side < 2; side++) {
        if (ridges[side] == 0)
            continue;
        const double phase = wm_phase(key, ridges[side], n);
        pair.phase[side] = phase - pair.per_row * (double)(grid->height - 1);
        pair.amplitude[side] = (float)-amplitude;
        *offset += amplitude * cos(2 * M_PI * phase);
    }
    return pair;
}

static crag_status draw(crag_context *context, crag_generator *generator, draw_key key,
                        crag_grid *grid)
{
    const wm *self = generator->state;
    double offset = 0;
    int count = 0;
    for (int n = self->options.terms - 1; n >= 0; n--)
        for (int m = 0; 2 * m <= self->options.ridges; m++)
            self->pairs[count++] =
                wm_pair(&self->options, &generator->geometry, key, m, n, &offset);
    return plane_waves_sum(context, self->pairs, count, (float)offset, grid);
}

/* Waves shorter than a cell do not vanish: they are the roughness between neighbouring cells. */
static int choose_terms(crag_context *context, const crag_generator *generator,
                        const crag_wm_options *options)
{
    const cell_size cell = generator->geometry.cell;
    const double log_gamma = log(options->gamma), decay = 2 * (3 - options->dimension) * log_gamma;
    const double to_cell = fmax(log(options->length_m / fmin(cell.x_m, cell.y_m)) / log_gamma, 1);
    const double turns = generator_side_m(generator) / options->length_m;
    const int most = (int)fmax(log(MOST_TURNS / turns) / log_gamma + 1, 1);
    if (options->terms > most)
        context_warn(context, "--terms is cut to %d: the phases of further terms have no precision",
                     most);
    if (options->terms > 0)
        return (int)lesser(options->terms, most);
    const double lost = fmin(exp(-decay * (most - to_cell)), 1);
    if (lost > NOTABLE_SHARE)
        context_warn(context,
                     "the sum ends where its phases lose precision, without %.0f%% of the variance "
                     "between neighbouring cells: the finest scales fall short of --dimension",
                     100 * lost);
    return (int)fmin(ceil(to_cell - log(NEGLIGIBLE_SHARE) / decay), most);
}

static crag_status prepare(crag_context *context, crag_generator *generator,
                           crag_wm_options options)
{
    if (isnan(options.length_m))
        options.length_m = generator_side_m(generator);
    if (generator_side_m(generator) / options.length_m > MOST_TURNS)
        return FAIL(context, CRAG_ERR_ARGUMENT, "--length is too short for so wide a surface");
    options.terms = choose_terms(context, generator, &options);
    generator_option(generator, "dimension", options.dimension);
    generator_option(generator, "ridges", options.ridges);
    generator_option(generator, "gamma", options.gamma);
    generator_option(generator, "length_m", options.length_m);
    generator_option(generator, "coefficient_m", options.coefficient_m);
    generator_option(generator, "terms", options.terms);

    wm *self = generator->state;
    self->options = options;
    self->pairs = owned_array(context, generator, (int64_t)options.terms * (options.ridges / 2 + 1),
                              sizeof *self->pairs);
    return self->pairs ? CRAG_OK : CRAG_ERR_MEMORY;
}

static crag_status check(crag_context *context, const crag_wm_options *options)
{
    if (!(options->dimension > 2 && options->dimension < 3))
        return FAIL(context, CRAG_ERR_ARGUMENT, "--dimension must be above 2 and below 3, not %g",
                    options->dimension);
    if (options->terms < 0)
        return FAIL(context, CRAG_ERR_ARGUMENT, "--terms must be above 0, not %d", options->terms);
    TRY(require_between(context, "--ridges", options->ridges, 1, MAX_RIDGES));
    TRY(require_between(context, "--gamma", options->gamma, 1.01, 100));
    TRY(require_positive_or_unset(context, "--length", options->length_m));
    return require_positive(context, "--coefficient", options->coefficient_m);
}

crag_status crag_wm_generator(crag_context *context, const crag_surface_options *surface,
                              const crag_wm_options *options, crag_generator **generator)
{
    static const generator_kind kind = {"wm", sizeof(wm), .draw = draw};
    *generator = NULL;
    crag_wm_options chosen;
    crag_wm_defaults(&chosen, sizeof chosen);
    TRY(options_take(context, &chosen, options));
    TRY(check(context, &chosen));
    crag_generator *made;
    TRY(generator_new(context, &kind, surface, &made));
    return generator_finish(made, prepare(context, made, chosen), generator);
}
