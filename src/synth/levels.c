#include "synth/levels.h"

#include <math.h>

#include "core/grid.h"

static const double TOLERANCE = 3e-3;

/* Exponents closer than this are one. */
static const double NARROWEST = 1e-5;

/* The RMS second difference between neighbouring cells. */
static double finest_amplitude(double hurst, double cells)
{
    return pow(cells, -hurst) * sqrt(4 - pow(4, hurst));
}

double levels_weight(const level_set *levels, int level, double hurst)
{
    double weight = 1;
    for (int other = 0; other < levels->count; other++)
        if (other != level)
            weight *=
                (hurst - levels->hurst[other]) / (levels->hurst[level] - levels->hurst[other]);
    return weight;
}

static double interpolation_error(const level_set *levels, double hurst, double cells)
{
    double sum = 0;
    for (int i = 0; i < levels->count; i++)
        sum += levels_weight(levels, i, hurst) * finest_amplitude(levels->hurst[i], cells);
    return fabs(sum / finest_amplitude(hurst, cells) - 1);
}

level_set levels_choose(double lowest, double highest, double cells)
{
    level_set levels = {1, {highest}};
    for (bool enough = highest - lowest < NARROWEST; !enough && levels.count < MAX_LEVELS;) {
        const int gaps = levels.count++;
        for (int i = 0; i <= gaps; i++)
            levels.hurst[i] = lowest + (highest - lowest) * (1 + cos(M_PI * i / gaps)) / 2;
        enough = true;
        for (int i = 0; i < gaps; i++) {
            double between = (levels.hurst[i] + levels.hurst[i + 1]) / 2;
            enough &= interpolation_error(&levels, between, cells) <= TOLERANCE;
        }
    }
    return levels;
}

crag_status levels_check_length(crag_context *context, const crag_generator *generator,
                                double length_m)
{
    const cell_size cell = generator->geometry.cell;
    if (isnan(length_m))
        return CRAG_OK;
    return require_between(context, "--length", length_m, fmin(cell.x_m, cell.y_m),
                           8 * generator_side_m(generator));
}

crag_status levels_visit(crag_context *context, stein_embedding *embedding, const double *hurst,
                         int count, stage progress, level_step *step, void *user)
{
    for (int level = 0; level < count;) {
        const stage part = stage_part(progress, (double)level / count, (level + 1.0) / count);
        const double reach = embedding->reach;
        TRY(stein_set_hurst(context, embedding, hurst[level], stage_part(part, 0, 0.5)));
        if (embedding->reach != reach && level > 0)
            level = 0;
        else
            TRY(step(context, user, level++, stage_part(part, 0.5, 1)));
    }
    return CRAG_OK;
}

double levels_limit(crag_grid *exponents, double lowest, double highest)
{
    const float low = (float)lowest, high = (float)highest;
    const int64_t cells = grid_cells(exponents);
    float *hurst = exponents->z;
    int64_t beyond = 0;
    for (int64_t i = 0; i < cells; i++) {
        beyond += hurst[i] < low || hurst[i] > high;
        hurst[i] = hurst[i] < low ? low : hurst[i] > high ? high : hurst[i];
    }
    return (double)beyond / (double)cells;
}
