/* Values such as -9999, which stand for voids in files that do not say so, but are real depths in
 * others. A file is surveyed when one is first met, and each value gets one verdict for it. */
#ifndef IO_SENTINEL_H
#define IO_SENTINEL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A stored value larger than this is a void, however its tag was rounded. */
#define BEYOND_ANY_HEIGHT 1e15F

enum { MAX_SENTINELS = 13 };

typedef enum sentinel_verdict {
    SENTINEL_REAL,
    SENTINEL_VOID,
    SENTINEL_SMEARED, /* void, and resampling has blended it into its neighbours */
    SENTINEL_DOUBTFUL /* kept: among the other heights, but apart from its neighbours */
} sentinel_verdict;

typedef struct sentinels {
    int count;
    float values[MAX_SENTINELS];
    float clear_low, clear_high; /* none of the values lies strictly between these */
    atomic_bool judged;
    sentinel_verdict verdicts[MAX_SENTINELS];
    atomic_uint met; /* a bit for each value that a read has met */
} sentinels;

/* `extra` is one more value to suspect, or NaN. */
void sentinels_init(sentinels *suspects, float extra, bool usual_values);

/* What a survey has seen. */
typedef struct sentinel_survey {
    float lowest, highest; /* of the other heights */
    double step_sum;       /* of the differences between neighbours among them */
    int64_t steps;
    struct {
        float gap;       /* to the nearest other height */
        double jump_sum; /* of the differences to neighbouring heights */
        int64_t jumps;
    } of[MAX_SENTINELS];
} sentinel_survey;

void sentinel_survey_start(sentinel_survey *survey);

/* Adds rows of stored values, one after another, with NaN for declared voids. Spoils them. */
void sentinel_survey_add(sentinel_survey *survey, const sentinels *suspects, float *values,
                         int64_t width, int64_t height);

void sentinels_judge(sentinels *suspects, const sentinel_survey *survey);

#endif
