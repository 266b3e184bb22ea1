#include "estimate/twin_statistics.h"

#include <math.h>

#include "core/integer.h"
#include "core/sweep.h"

const int TWIN_STEPS[TWIN_DIRECTIONS][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};

/* Lags up to this are read from a tile's halo; longer ones from the lattice. */
enum { LONGEST_FINE_LAG = 64 };
static const double PRIOR_CELLS = 30;

typedef struct square_sum {
    double squares, count;
} square_sum;

typedef struct lag_sums {
    square_sum directions[TWIN_DIRECTIONS], bands[ALTITUDE_BANDS];
} lag_sums;

typedef struct lag_plan {
    const lattice *samples;
    int fine_count;
    double low_m, bands_per_m;
} lag_plan;

typedef struct fine_sums {
    lag_sums lags[MAX_TWIN_LAGS];
} fine_sums;

/* The altitude is smoothed at the lag, so that a crest does not count as high for being sharp. */
static inline void add_point(const lag_plan *plan, double centre,
                             const double differences[TWIN_DIRECTIONS], lag_sums *sums)
{
    for (int i = 0; i < TWIN_DIRECTIONS; i++)
        if (!isnan(differences[i])) {
            sums->directions[i].squares += differences[i] * differences[i];
            sums->directions[i].count++;
        }
    double across = differences[ACROSS], down = differences[DOWN];
    double place = (centre + (across + down) / 8 - plan->low_m) * plan->bands_per_m;
    if (isnan(place))
        return;
    square_sum *band = &sums->bands[greater(lesser((int64_t)place, ALTITUDE_BANDS - 1), 0)];
    band->squares += across * across + down * down;
    band->count++;
}

static void measure_fine(const void *any_plan, const tile *input, const tile_output *output)
{
    const lag_plan *plan = any_plan;
    int64_t step = plan->samples->step;
    area points =
        lattice_points_in(plan->samples, (area){input->x, input->y, input->width, input->height});
    for (int level = 0; level < plan->fine_count; level++) {
        lag_sums sums = {0};
        ptrdiff_t offsets[TWIN_DIRECTIONS];
        for (int i = 0; i < TWIN_DIRECTIONS; i++)
            offsets[i] = (TWIN_STEPS[i][0] + TWIN_STEPS[i][1] * input->stride) * (1L << level);
        for (int64_t y = points.y; y < points.y + points.height; y++)
            for (int64_t x = points.x; x < points.x + points.width; x++) {
                const float *z = &input->z[(y * step - input->y) * input->stride + x * step - input->x];
                double differences[TWIN_DIRECTIONS];
                for (int i = 0; i < TWIN_DIRECTIONS; i++)
                    differences[i] = (double)z[-offsets[i]] + z[offsets[i]] - 2.0 * *z;
                add_point(plan, *z, differences, &sums);
            }
        ((fine_sums *)output->part)->lags[level] = sums;
    }
}

static void add_square_sums(square_sum *total, const square_sum *part, int count)
{
    for (int i = 0; i < count; i++) {
        total[i].squares += part[i].squares;
        total[i].count += part[i].count;
    }
}

static void merge_fine(void *any_total, area cells, const void *any_part)
{
    (void)cells;
    fine_sums *total = any_total;
    const fine_sums *part = any_part;
    for (int i = 0; i < MAX_TWIN_LAGS; i++) {
        add_square_sums(total->lags[i].directions, part->lags[i].directions, TWIN_DIRECTIONS);
        add_square_sums(total->lags[i].bands, part->lags[i].bands, ALTITUDE_BANDS);
    }
}

static double height_at(const lattice *samples, int64_t x, int64_t y)
{
    bool inside = x >= 0 && y >= 0 && x < samples->width && y < samples->height;
    return inside ? samples->heights[y * samples->width + x] : NAN;
}

/* `lag` counts points. Neighbouring differences at a long lag are alike, so few are taken. */
static lag_sums measure_coarse(const lag_plan *plan, int64_t lag)
{
    const lattice *samples = plan->samples;
    int64_t stride = lesser(lag / 16 + 1, 4);
    lag_sums sums = {0};
    for (int64_t y = 0; y < samples->height; y += stride)
        for (int64_t x = 0; x < samples->width; x += stride) {
            double centre = height_at(samples, x, y), differences[TWIN_DIRECTIONS];
            for (int i = 0; i < TWIN_DIRECTIONS; i++) {
                int64_t dx = lag * TWIN_STEPS[i][0], dy = lag * TWIN_STEPS[i][1];
                differences[i] = height_at(samples, x - dx, y - dy) +
                                 height_at(samples, x + dx, y + dy) - 2 * centre;
            }
            add_point(plan, centre, differences, &sums);
        }
    return sums;
}

static lag_statistics conclude_lag(int64_t lag, const lag_sums *sums)
{
    lag_statistics found = {.lag = (double)lag};
    for (int i = 0; i < TWIN_DIRECTIONS; i++)
        found.rms_m[i] = sqrt(sums->directions[i].squares / sums->directions[i].count);
    square_sum all = {0};
    for (int i = 0; i < ALTITUDE_BANDS; i++)
        add_square_sums(&all, &sums->bands[i], 1);
    for (int i = 0; i < ALTITUDE_BANDS; i++) {
        const square_sum *band = &sums->bands[i];
        double relative = all.squares > 0 ? band->squares * all.count / all.squares : band->count;
        found.by_altitude[i] = sqrt((relative + PRIOR_CELLS) / (band->count + PRIOR_CELLS));
    }
    return found;
}

static void describe_grid(const crag_dem *dem, const lattice *samples, twin_statistics *statistics)
{
    const geometry *grid = &dem->geometry;
    statistics->size[0] = (double)grid->width;
    statistics->size[1] = (double)grid->height;
    statistics->cell_size_m[0] = grid->in_metres ? grid->cell.x_m : NAN;
    statistics->cell_size_m[1] = grid->in_metres ? grid->cell.y_m : NAN;
    hypsometry_measure(samples->heights, samples->width * samples->height, dem->height_step_m,
                       statistics->quantiles_m);
    statistics->quantiles_m[0] = dem->census.min_m;
    statistics->quantiles_m[QUANTILES - 1] = dem->census.max_m;
}

crag_status twin_measure_lags(crag_context *context, crag_dem *dem, const lattice *samples,
                              twin_statistics *statistics)
{
    int64_t longest = greater(lesser(dem->geometry.width, dem->geometry.height) / 4, 2);
    lag_plan plan = {.samples = samples,
                     .low_m = dem->census.min_m,
                     .bands_per_m = ALTITUDE_BANDS / ((double)dem->census.max_m - dem->census.min_m)};
    while (1 << plan.fine_count <= lesser(longest, LONGEST_FINE_LAG))
        plan.fine_count++;
    fine_sums fine = {0};
    sweep_job job = {.task = "Roughness by scale",
                     .shape = sweep_shape(context, dem, LONGEST_FINE_LAG, 1),
                     .part_bytes = sizeof fine,
                     .measure = measure_fine,
                     .plan = &plan,
                     .merge = merge_fine,
                     .total = &fine};
    TRY(sweep_run(context, dem, &job));
    int count = 0;
    for (; count < plan.fine_count; count++)
        statistics->lags[count] = conclude_lag(1L << count, &fine.lags[count]);
    for (int64_t lag = samples->step; lag <= longest && count < MAX_TWIN_LAGS; lag *= 2)
        if (lag >= 3 * LONGEST_FINE_LAG / 2) {
            lag_sums coarse = measure_coarse(&plan, lag / samples->step);
            statistics->lags[count++] = conclude_lag(lag, &coarse);
        }
    statistics->lag_count = count;
    describe_grid(dem, samples, statistics);
    return CRAG_OK;
}
