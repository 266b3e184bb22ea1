#include "io/sentinel.h"

#include <math.h>

/* A value stands apart if it lies this many mean steps from the others; a tenth of its own size is
 * always far enough, and a two-hundredth never. */
static const double STEPS_APART = 16, ALWAYS_APART = 0.1, NEVER_APART = 0.005;

void sentinels_init(sentinels *suspects, float extra, bool usual_values)
{
    static const float usual[MAX_SENTINELS - 1] = {-999,   -9999,   -32767,   -32768,
                                                   -99999, -999999, -0x1p31F, 9999,
                                                   32767,  65535,   0x1p31F,  0x1p32F};
    suspects->count = 0;
    suspects->clear_low = -BEYOND_ANY_HEIGHT;
    suspects->clear_high = BEYOND_ANY_HEIGHT;
    for (int i = 0; usual_values && i < MAX_SENTINELS - 1; i++)
        if (usual[i] != extra)
            suspects->values[suspects->count++] = usual[i];
    if (isfinite(extra))
        suspects->values[suspects->count++] = extra;
    for (int i = 0; i < suspects->count; i++) {
        if (suspects->values[i] <= 0)
            suspects->clear_low = fmaxf(suspects->clear_low, suspects->values[i]);
        else
            suspects->clear_high = fminf(suspects->clear_high, suspects->values[i]);
    }
}

void sentinel_survey_start(sentinel_survey *survey)
{
    *survey = (sentinel_survey){.lowest = INFINITY, .highest = -INFINITY};
    for (int i = 0; i < MAX_SENTINELS; i++)
        survey->of[i].gap = INFINITY;
}

static int index_of(const sentinels *suspects, float value)
{
    if (value > suspects->clear_low && value < suspects->clear_high)
        return -1;
    for (int i = 0; i < suspects->count; i++)
        if (value == suspects->values[i])
            return i;
    return -1;
}

static bool is_height(const sentinels *suspects, float value)
{
    return fabsf(value) < BEYOND_ANY_HEIGHT && index_of(suspects, value) < 0;
}

static void add_jumps(sentinel_survey *survey, const sentinels *suspects, int index,
                      const float *cell, const ptrdiff_t neighbours[4])
{
    for (int i = 0; i < 4; i++) {
        if (!is_height(suspects, cell[neighbours[i]]))
            continue;
        survey->of[index].jump_sum += fabsf(cell[neighbours[i]] - *cell);
        survey->of[index].jumps++;
    }
}

/* Notes how each suspect meets its neighbours, and leaves only the other heights. */
static void take_out_suspects(sentinel_survey *survey, const sentinels *suspects, float *values,
                              int64_t width, int64_t height)
{
    for (int64_t y = 0; y < height; y++) {
        for (int64_t x = 0; x < width; x++) {
            float *cell = values + y * width + x;
            if (*cell > suspects->clear_low && *cell < suspects->clear_high)
                continue;
            int index = index_of(suspects, *cell);
            if (index >= 0)
                add_jumps(survey, suspects, index, cell,
                          (ptrdiff_t[4]){-(x > 0), x + 1 < width, y > 0 ? -width : 0,
                                         y + 1 < height ? width : 0});
            if (!is_height(suspects, *cell))
                *cell = NAN;
        }
    }
}

static float nearest(const float *values, int64_t count, float target)
{
    float gap = INFINITY;
#pragma omp simd reduction(min : gap)
    for (int64_t i = 0; i < count; i++) {
        float distance = values[i] == values[i] ? fabsf(values[i] - target) : INFINITY;
        gap = distance < gap ? distance : gap;
    }
    return gap;
}

void sentinel_survey_add(sentinel_survey *survey, const sentinels *suspects, float *values,
                         int64_t width, int64_t height)
{
    take_out_suspects(survey, suspects, values, width, height);
    float lowest = INFINITY, highest = -INFINITY;
    double step_sum = 0;
    int64_t count = width * height, steps = 0;
    for (int64_t i = 0; i < count; i++) {
        lowest = values[i] < lowest ? values[i] : lowest;
        highest = values[i] > highest ? values[i] : highest;
    }
    for (int64_t row = 0; row < count; row += 4 * width) {
        for (int64_t i = row + 1; i < row + width; i++) {
            float step = fabsf(values[i] - values[i - 1]);
            step_sum += isnan(step) ? 0 : step;
            steps += !isnan(step);
        }
    }
    survey->lowest = fminf(survey->lowest, lowest);
    survey->highest = fmaxf(survey->highest, highest);
    survey->step_sum += step_sum;
    survey->steps += steps;
    for (int i = 0; i < suspects->count; i++) {
        float value = suspects->values[i];
        float gap = value < lowest    ? lowest - value
                    : value > highest ? value - highest
                                      : nearest(values, count, value);
        survey->of[i].gap = fminf(survey->of[i].gap, gap);
    }
}

static sentinel_verdict judge(const sentinel_survey *survey, int index, double value)
{
    /* The upper level of a two-level picture. */
    if (value > 0 && survey->lowest == survey->highest)
        return SENTINEL_REAL;
    double size = fabs(value);
    double reach = STEPS_APART * survey->step_sum / fmax((double)survey->steps, 1);
    /* The summit of a rough 16-bit heightmap is 65535, however far it stands above the rest. */
    double capped = value == UINT16_MAX ? reach : fmin(reach, ALWAYS_APART * size);
    double far = size < 999 ? reach : fmax(capped, NEVER_APART * size);
    if (survey->of[index].gap > far)
        return SENTINEL_VOID;
    double jump = survey->of[index].jump_sum / fmax((double)survey->of[index].jumps, 1);
    if (jump <= fmax(far, size / 4) || (jump <= reach && value > survey->lowest))
        return SENTINEL_REAL;
    return value > survey->lowest && value < survey->highest ? SENTINEL_DOUBTFUL : SENTINEL_SMEARED;
}

void sentinels_judge(sentinels *suspects, const sentinel_survey *survey)
{
    for (int i = 0; i < suspects->count; i++)
        suspects->verdicts[i] = judge(survey, i, suspects->values[i]);
    suspects->judged = true;
}
