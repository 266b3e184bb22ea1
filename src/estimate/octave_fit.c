#include "estimate/octave_fit.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "core/integer.h"

enum { STRETCH = 3, ROUGH_OCTAVES = 2 };

/* Differences in H between octaves that are overlooked, however sure they are: where the grid's
 * own scale is to be trusted; on a straight stretch; within a single power law; and one and two
 * octaves below a stretch, where sampling may still show. */
static const double EXACT = 0.01, STRAIGHT = 0.06, ONE_LAW = 0.1, BELOW_STRETCH = 0.2,
                    AT_GRID = 0.3;

/* How often chance alone may make octaves seem to differ: by much, and by little. A false alarm
 * of the second kind gives up the most precise octaves for no good reason. */
static const double SELDOM = 2e-3, RARELY = 1e-4;

/* Below this H, relief has all but stopped growing with scale. */
static const double FLAT = 0.1;

typedef struct mixture {
    double weight[MAX_LEVELS];
} mixture;

static double mixed(const octaves *slopes, const mixture *mix, int row)
{
    double sum = 0;
    for (int j = slopes->first; j < slopes->end; j++)
        sum += mix->weight[j] * slopes->hurst[row][j];
    return sum;
}

static double squared_changes(const octaves *slopes, const mixture *mix)
{
    double whole = mixed(slopes, mix, 0), sum = 0;
    for (int row = 1; row <= slopes->means->groups; row++)
        sum += pow(mixed(slopes, mix, row) - whole, 2);
    return sum;
}

static double standard_error(const octaves *slopes, const mixture *mix)
{
    const int groups = slopes->means->groups;
    return (1 + slopes->shortfall) * sqrt(squared_changes(slopes, mix) * (groups - 1) / groups);
}

void octaves_widen_coarse_errors(const octaves *slopes, int window_taps)
{
    const level_means *means = slopes->means;
    double finer = 0;
    for (int j = slopes->first; j < slopes->end; j++) {
        mixture alone = {0};
        alone.weight[j] = 1;
        double own = squared_changes(slopes, &alone);
        double foretold = finer * means->patches[j] / means->patches[j + 1];
        bool widen =
            means->patches[j + 1] < window_taps * means->groups && own > 0 && foretold > own;
        for (int row = 1; widen && row <= means->groups; row++)
            slopes->hurst[row][j] +=
                (sqrt(foretold / own) - 1) * (slopes->hurst[row][j] - slopes->hurst[0][j]);
        finer = widen ? foretold : own;
    }
}

/* The most by which two of the octaves differ, beyond `errors` standard errors. Only pairs that
 * differ by more than `overlooked` count. Negative if there is none. */
static double widest_gap(const octaves *slopes, int first, int end, double overlooked,
                         double errors, int pair[2])
{
    double widest = -1;
    for (int i = first; i < end; i++) {
        for (int j = i + 1; j < end; j++) {
            mixture difference = {0};
            difference.weight[i] = 1;
            difference.weight[j] = -1;
            double size = fabs(mixed(slopes, &difference, 0));
            double gap = size - errors * standard_error(slopes, &difference);
            if (size >= overlooked && gap > widest) {
                widest = gap;
                pair[0] = i;
                pair[1] = j;
            }
        }
    }
    return widest;
}

static bool find_unlike(const octaves *slopes, int first, int end, double overlooked, int pair[2])
{
    const double pairs = fmax(1, (end - first) * (end - first - 1) / 2.0);
    double errors = gsl_cdf_tdist_Qinv((overlooked < ONE_LAW ? RARELY : SELDOM) / 2 / pairs,
                                       slopes->means->freedom);
    return widest_gap(slopes, first, end, overlooked, errors, pair) > 0;
}

static bool may_agree(const octaves *slopes, int first, int end, double overlooked)
{
    int pair[2];
    return !find_unlike(slopes, first, end, overlooked, pair) &&
           !find_unlike(slopes, first, end, fmax(overlooked, ONE_LAW), pair);
}

/* Noise can hide a difference; this asks for proof that there is little. */
static bool surely_agree(const octaves *slopes, int first, int end)
{
    int pair[2];
    return widest_gap(slopes, first, end, 0, -2, pair) < ONE_LAW;
}

static mixture normalised(mixture mix)
{
    double sum = 0;
    for (int j = 0; j < MAX_LEVELS; j++)
        sum += mix.weight[j];
    for (int j = 0; j < MAX_LEVELS; j++)
        mix.weight[j] /= sum;
    return mix;
}

/* An octave's variance is in inverse proportion to its windows. */
static mixture by_precision(const octaves *slopes, int first, int end)
{
    mixture mix = {0};
    for (int j = first; j < end; j++)
        mix.weight[j] = slopes->means->patches[j + 1];
    return normalised(mix);
}

/* `judged` is the first octave that must follow the law. */
static octave_fit conclude(const octaves *slopes, const mixture *mix, double from, double to,
                           double bias, int judged)
{
    octave_fit fit = {.hurst = mixed(slopes, mix, 0), .from = from, .to = to};
    fit.half_width =
        hypot(gsl_cdf_tdist_Pinv(0.975, slopes->means->freedom) * standard_error(slopes, mix),
              fmax(bias, slopes->least_bias));
    fit.single_law = !find_unlike(slopes, slopes->first, slopes->end, AT_GRID, fit.unlike) &&
                     !find_unlike(slopes, judged, slopes->end, ONE_LAW, fit.unlike);
    return fit;
}

/* Richardson's extrapolation: what is left of the error that shows two octaves below the
 * stretch is taken out. */
static octave_fit fit_stretch(const octaves *slopes, int first, int end)
{
    mixture mix = by_precision(slopes, first, end);
    if (first >= slopes->first + 2) {
        for (int j = first; j < end; j++)
            mix.weight[j] *= 1 + slopes->leak;
        mix.weight[first - 2] = -slopes->leak;
    }
    return conclude(slopes, &mix, first, end, first > 0 ? slopes->bias : 0,
                    first <= slopes->first + 2 ? first : slopes->first);
}

/* The level at which H falls through `threshold`, from the middle of octave `j` on. */
static double level_of_fall(const octaves *slopes, int j, double threshold)
{
    const double *hurst = slopes->hurst[0];
    if (hurst[j] < threshold)
        return j;
    while (j < slopes->end && hurst[j] >= threshold)
        j++;
    return j == slopes->end ? j : j - 0.5 + (hurst[j - 1] - threshold) / (hurst[j - 1] - hurst[j]);
}

/* The first octave with H of at least `threshold`, if it lies before `end`; else the first of all.
 * Noise may make the very finest look rough. */
static int first_above(const octaves *slopes, int end, double threshold)
{
    for (int j = slopes->first; j < end; j++)
        if (slopes->hurst[0][j] >= threshold)
            return j;
    return slopes->first;
}

/* The chord of the log-log curve, between the smooth scales and the flat ones. Its ends move
 * smoothly with the data, and so does its slope. */
static octave_fit fit_rough_scales(const octaves *slopes)
{
    const int last_start = slopes->end - ROUGH_OCTAVES;
    const double rough = level_of_fall(slopes, first_above(slopes, last_start + 1, 1), 1);
    const double flat = level_of_fall(slopes, first_above(slopes, slopes->end, FLAT), FLAT);
    double from = fmin(fmax(rough, slopes->first + 2), flat - ROUGH_OCTAVES);
    from = fmax(slopes->first, from);
    const double to = fmin(from + ROUGH_OCTAVES, slopes->end);
    mixture mix = {0};
    for (int j = slopes->first; j < slopes->end; j++)
        mix.weight[j] = fmax(0, fmin(to, j + 1) - fmax(from, j));
    mix = normalised(mix);
    return conclude(slopes, &mix, from, to, slopes->bias, slopes->first);
}

static bool is_stretch(const octaves *slopes, int first, int end, int second_choice)
{
    mixture mix = by_precision(slopes, first, end);
    if (mixed(slopes, &mix, 0) >= 1 && !may_agree(slopes, first, slopes->end, ONE_LAW))
        return false; /* smooth here, and perhaps rough further on */
    if (first == slopes->first)
        return may_agree(slopes, first, end, EXACT);
    if (!may_agree(slopes, first - 1, end, BELOW_STRETCH))
        return false;
    if (first == second_choice && may_agree(slopes, slopes->first, end, AT_GRID))
        return may_agree(slopes, first, end, STRAIGHT);
    return first >= second_choice && surely_agree(slopes, first, end);
}

octave_fit fit_automatic_range(const octaves *slopes)
{
    /* What spoils the finest octave still shows in the next. */
    const int second_choice = slopes->first + (slopes->end - slopes->first >= 4 ? 2 : 1);
    for (int first = slopes->first; first == slopes->first || first + 2 <= slopes->end; first++) {
        int end = (int)lesser(first + STRETCH, slopes->end);
        if (is_stretch(slopes, first, end, second_choice))
            return fit_stretch(slopes, first, end);
    }
    return fit_rough_scales(slopes);
}

static octave_fit fit_unweighted(const octaves *slopes, double bias)
{
    mixture mix = {0};
    for (int j = slopes->first; j < slopes->end; j++)
        mix.weight[j] = (j + 1 - slopes->first) * (slopes->end - j);
    mix = normalised(mix);
    return conclude(slopes, &mix, slopes->first, slopes->end, bias, slopes->first);
}

octave_fit fit_least_squares(const octaves *slopes)
{
    return fit_unweighted(slopes, 0);
}

octave_fit fit_whole_range(const octaves *slopes)
{
    if (!may_agree(slopes, slopes->first, slopes->end, EXACT))
        return fit_unweighted(slopes, slopes->bias);
    mixture mix = by_precision(slopes, slopes->first, slopes->end);
    return conclude(slopes, &mix, slopes->first, slopes->end, 0, slopes->first);
}
