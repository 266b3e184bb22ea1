/* Enlargement treats every column alike from top to bottom, and every row from side to side. So it
 * shows as a pattern that whole lines share, which land does not have. */
#include <gsl/gsl_fft_real.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "io/sample.h"

enum { PADDED = 4 * SAMPLE_SIDE, FREQUENCIES = PADDED / 2 + 1, LONGEST_PERIOD = 32, ORDERS = 3 };

/* A peak of the pattern's spectrum stands this many times above the median, and makes the
 * differences swell and shrink by this share. */
static const double PROMINENCE = 25, DEPTH = 0.1;

/* Adds the steps between neighbouring cells of a line that all lines repeat, and those that most
 * lines take. Level ground shows neither, and tells nothing. */
static void count_repeats(const float *window, sample_lines lines, int *repeated, int *taken)
{
    int none = 0, most = 0, some = 0;
    for (int i = 1; i < lines.length; i++) {
        int changes = 0, pairs = 0;
        for (int k = 0; k < lines.count; k++) {
            const float *z = window + k * lines.across + i * lines.along;
            float change = fabsf(z[0] - z[-lines.along]);
            changes += change > 0;
            pairs += change >= 0;
        }
        none += pairs >= 16 && changes == 0;
        most += pairs >= 16 && 3 * changes > pairs;
        some += changes > 0;
    }
    if (most >= 3 && 2 * most > some) {
        *repeated += none;
        *taken += some;
    }
}

double sample_repeats(const sample *windows)
{
    double factors[2];
    for (int axis = 0; axis < 2; axis++) {
        /* The median window, since a straight coast also repeats its columns. */
        double of_window[MOST_WINDOWS];
        size_t count = 0;
        for (int w = 0; w < windows->count; w++) {
            int repeated = 0, taken = 0;
            count_repeats(windows->z[w], sample_lines_of(windows, axis), &repeated, &taken);
            if (taken > 0)
                of_window[count++] = 1 + (double)repeated / taken;
        }
        factors[axis] = count > 0 ? gsl_stats_median(of_window, 1, count) : 1;
    }
    double factor = fmax(factors[0], factors[1]);
    return factor > 1.1 ? factor : 1;
}

/* The mean size, over the lines, of the differences of each order from 2 up, at each place along
 * them. False if voids or water leave a place with too few. */
static bool profile(const float *window, sample_lines lines, double sizes[ORDERS][PADDED])
{
    for (int i = 0; i + ORDERS + 1 < lines.length; i++) {
        int count = 0;
        for (int k = 0; k < lines.count; k += 3) {
            const float *z = window + k * lines.across + i * lines.along;
            const int s = lines.along;
            float a = z[0] - z[s] - (z[s] - z[2 * s]), b = z[s] - z[2 * s] - (z[2 * s] - z[3 * s]);
            float c = z[2 * s] - z[3 * s] - (z[3 * s] - z[4 * s]);
            if (isnan(a + c))
                continue;
            sizes[0][i] += fabsf(a);
            sizes[1][i] += fabsf(a - b);
            sizes[2][i] += fabsf(a - 2 * b + c);
            count++;
        }
        if (count < 8)
            return false;
        for (int order = 0; order < ORDERS; order++)
            sizes[order][i] /= count;
    }
    return true;
}

/* Adds the squared depth of modulation at each frequency, under a Hann window. */
static void add_spectrum(double sizes[PADDED], int length, double power[FREQUENCIES])
{
    double mean = gsl_stats_mean(sizes, 1, length);
    if (!(mean > 0))
        return;
    for (int i = 0; i < length; i++)
        sizes[i] = (sizes[i] / mean - 1) * 2 * (1 - cos(2 * M_PI * (i + 0.5) / length)) / length;
    gsl_fft_real_radix2_transform(sizes, 1, PADDED);
    for (int f = 1; f < FREQUENCIES; f++)
        power[f] += sizes[f] * sizes[f] + (2 * f < PADDED ? pow(sizes[PADDED - f], 2) : 0);
}

/* The period of the first peak: the later ones are its harmonics. Each is weighed against the
 * spectrum around it, since the land's own roughness varies slowly along a line. */
static double first_peak(const double power[FREQUENCIES], int windows)
{
    enum { AROUND = 24 };
    double strongest = 0;
    for (int f = PADDED / LONGEST_PERIOD; f < FREQUENCIES; f++)
        strongest = fmax(strongest, power[f]);
    for (int f = PADDED / LONGEST_PERIOD; f < FREQUENCIES; f++) {
        if (power[f] < power[f - 1] || (f + 1 < FREQUENCIES && power[f] < power[f + 1]) ||
            power[f] < windows * DEPTH * DEPTH || power[f] < strongest / 10)
            continue;
        double around[2 * AROUND];
        int start = f < AROUND + 1             ? 1
                    : f + AROUND > FREQUENCIES ? FREQUENCIES - 2 * AROUND
                                               : f - AROUND;
        memcpy(around, power + start, sizeof around);
        if (power[f] > PROMINENCE * gsl_stats_median(around, 1, COUNT_OF(around)))
            return (double)PADDED / f;
    }
    return 0;
}

double sample_interpolation_period(const sample *windows)
{
    double longest = 0;
    for (int axis = 0; axis < 2; axis++) {
        sample_lines lines = sample_lines_of(windows, axis);
        double power[ORDERS][FREQUENCIES] = {{0}}, period = 0;
        int count = 0;
        for (int w = 0; w < windows->count && lines.length >= SAMPLE_SIDE / 2; w++) {
            double sizes[ORDERS][PADDED] = {{0}};
            if (!profile(windows->z[w], lines, sizes))
                continue;
            for (int order = 0; order < ORDERS; order++)
                add_spectrum(sizes[order], lines.length - ORDERS - 1, power[order]);
            count++;
        }
        for (int order = 0; count > 0 && order < ORDERS && period == 0; order++)
            period = first_peak(power[order], count);
        longest = fmax(longest, period);
    }
    return longest;
}
