/* C. D. Majhor and J. P. Bos, Multifractal terrain generation for evaluating autonomous off-road
 * ground vehicles, arXiv:2501.02172, 2025. */
#include "synth/offroad.h"

#include <crag/vehicle.h>

#include "core/grid.h"
#include "core/memory.h"
#include "core/options.h"
#include "synth/wm.h"

enum { LAYERS = 3, DEFAULT_SIDE = 1009 };
static const double RMS_HEIGHT_PER_LENGTH = 0.008;
/* Waves that the smoothing leaves with less of their amplitude are not summed. */
static const double FAINTEST = 1e-5;

/* The key of each option in the JSON, and its flag. */
static const struct {
    const char *dimension[2], *ridges[2], *smoothing[2];
} names[LAYERS] = {
    {{"coarse_dimension", "--coarse-dimension"},
     {"coarse_ridges", "--coarse-ridges"},
     {"coarse_smoothing", "--coarse-smoothing"}},
    {{"mid_dimension", "--mid-dimension"},
     {"mid_ridges", "--mid-ridges"},
     {"mid_smoothing", "--mid-smoothing"}},
    {{"dimension", "--dimension"}, {"ridges", "--ridges"}, {"smoothing", "--smoothing"}}};

void crag_offroad_defaults(crag_offroad_options *options, size_t size)
{
    const crag_offroad_options defaults = {.dimension = {2.2, 2.45, 2.45},
                                           .ridges = {16, 32, 64},
                                           .smoothing_cells = {60, 30, 1},
                                           .gamma = 1.5,
                                           .length_m = NAN,
                                           .rms_height_m = NAN};
    options_give(options, size, &defaults, sizeof defaults);
}

/* A Gaussian of standard deviation s scales a wave of frequency f by exp(-2 pi² s² f²). Smoothing
 * the waves, and not their samples, is exact up to the edges and lets nothing alias. The first
 * wave's loss is divided out, since each layer is rescaled anyway. */
static double damping(const crag_wm_options *wm, double smoothing_m, int n)
{
    return exp(-2 * pow(M_PI * smoothing_m / wm->length_m, 2) * (pow(wm->gamma, 2 * n) - 1));
}

static crag_status draw_layer(crag_context *context, const crag_generator *generator, draw_key key,
                              int layer, crag_grid *grid)
{
    const crag_offroad_options *options = generator->state;
    crag_wm_options wm = {.dimension = options->dimension[layer],
                          .ridges = options->ridges[layer],
                          .gamma = options->gamma,
                          .length_m = options->length_m,
                          .coefficient_m = options->length_m};
    double smoothing_m =
        options->smoothing_cells[layer] * geometry_cell_side_m(&generator->geometry);
    while (damping(&wm, smoothing_m, wm.terms) > FAINTEST)
        wm.terms++;
    wave_pair *pairs = owner_new(context, (size_t)wm.terms * (wm.ridges / 2 + 1) * sizeof *pairs);
    if (!pairs)
        return CRAG_ERR_MEMORY;
    int count = 0;
    for (int n = wm.terms - 1; n >= 0; n--) {
        for (int m = 0; 2 * m <= wm.ridges; m++, count++) {
            pairs[count] = wm_pair(&wm, &generator->geometry, key, m, n, &(double){0});
            for (int side = 0; side < 2; side++)
                pairs[count].amplitude[side] *= (float)damping(&wm, smoothing_m, n);
        }
    }
    crag_status status = plane_waves_sum(context, pairs, count, 0, grid);
    crag_free(pairs);
    return status;
}

static void multiply_by_centred(crag_grid *product, const crag_grid *layer)
{
    const int64_t cells = grid_cells(layer);
    float lowest, highest;
    grid_range(layer, &lowest, &highest);
    double sum = 0;
    for (int64_t i = 0; i < cells; i++)
        sum += layer->z[i];
    const float mean = (float)(sum / (double)cells);
    const float scale = highest > lowest ? 1 / (highest - lowest) : 0;
    for (int64_t i = 0; i < cells; i++)
        product->z[i] *= (layer->z[i] - mean) * scale;
}

/* The range of a product hangs on its one highest peak, so terrains of equal range differ widely in
 * difficulty. Those of equal RMS height differ less. */
static void scale_to_rms(crag_grid *grid, double rms_m)
{
    const int64_t cells = grid_cells(grid);
    double sum = 0;
    for (int64_t i = 0; i < cells; i++)
        sum += (double)grid->z[i] * grid->z[i];
    const float scale = sum > 0 ? (float)(rms_m / sqrt(sum / (double)cells)) : 0;
    for (int64_t i = 0; i < cells; i++)
        grid->z[i] *= scale;
}

/* The phases depend on the seed and the layer alone, so one seed gives the same hills at any D. */
static crag_status draw(crag_context *context, crag_generator *generator, draw_key key,
                        crag_grid *grid)
{
    crag_grid *heights;
    TRY(grid_new(context, grid->width, grid->height, &heights));
    for (int64_t i = 0; i < grid_cells(grid); i++)
        grid->z[i] = 1;
    crag_status status = CRAG_OK;
    for (int layer = 0; status == CRAG_OK && layer < LAYERS; layer++) {
        status = draw_layer(context, generator, offroad_layer_key(key, layer), layer, heights);
        if (status == CRAG_OK)
            multiply_by_centred(grid, heights);
    }
    crag_free(heights);
    const crag_offroad_options *options = generator->state;
    scale_to_rms(grid, options->rms_height_m);
    return status;
}

static crag_status check(crag_context *context, const crag_offroad_options *options)
{
    for (int i = 0; i < LAYERS; i++) {
        if (!(options->dimension[i] > 2 && options->dimension[i] < 3))
            return FAIL(context, CRAG_ERR_ARGUMENT, "%s must be above 2 and below 3, not %g",
                        names[i].dimension[1], options->dimension[i]);
        TRY(require_between(context, names[i].ridges[1], options->ridges[i], 1, 1024));
        TRY(require_between(context, names[i].smoothing[1], options->smoothing_cells[i], 0.1, 1e4));
    }
    return require_between(context, "--gamma", options->gamma, 1.01, 100);
}

static crag_status prepare(crag_context *context, crag_generator *generator,
                           crag_offroad_options options)
{
    const geometry *grid = &generator->geometry;
    double cell_m = geometry_cell_side_m(grid);
    double side_m = generator_side_m(generator);
    if (isnan(options.length_m))
        options.length_m = fmin(side_m, DEFAULT_SIDE * cell_m);
    TRY(require_between(context, "--length", options.length_m, cell_m, 1000 * side_m));
    TRY(memory_require(context, 2 * generator_grid_bytes(generator), "a surface of this --size"));
    if (!isnan(options.rms_height_m) && !isnan(generator->relief_m))
        return FAIL(context, CRAG_ERR_ARGUMENT, "--rms-height cannot go with --relief");
    if (isnan(options.rms_height_m))
        options.rms_height_m = RMS_HEIGHT_PER_LENGTH * options.length_m;
    TRY(require_positive(context, "--rms-height", options.rms_height_m));
    for (int i = LAYERS - 1; i >= 0; i--) {
        generator_option(generator, names[i].dimension[0], options.dimension[i]);
        generator_option(generator, names[i].ridges[0], options.ridges[i]);
        generator_option(generator, names[i].smoothing[0], options.smoothing_cells[i]);
    }
    generator_option(generator, "gamma", options.gamma);
    generator_option(generator, "length_m", options.length_m);
    if (isnan(generator->relief_m))
        generator_option(generator, "rms_height_m", options.rms_height_m);
    *(crag_offroad_options *)generator->state = options;
    return CRAG_OK;
}

crag_status crag_offroad_generator(crag_context *context, const crag_surface_options *surface,
                                   const crag_offroad_options *options, crag_generator **generator)
{
    static const generator_kind kind = {"offroad",
                                        sizeof(crag_offroad_options),
                                        .draw = draw,
                                        .default_side = DEFAULT_SIDE,
                                        .default_cell_size_m = 0.05,
                                        .checks_memory = true};
    *generator = NULL;
    crag_offroad_options chosen;
    crag_offroad_defaults(&chosen, sizeof chosen);
    TRY(options_take(context, &chosen, options));
    TRY(check(context, &chosen));
    crag_generator *made;
    TRY(generator_new(context, &kind, surface, &made));
    return generator_finish(made, prepare(context, made, chosen), generator);
}
