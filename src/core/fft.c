#include "core/fft.h"

#include <pthread.h>

static void lock_planners(void)
{
    fftw_make_planner_thread_safe();
    fftwf_make_planner_thread_safe();
}

void fft_prepare(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, lock_planners);
}

int64_t fft_good_size(int64_t size)
{
    for (int64_t candidate = size < 2 ? 2 : size + size % 2;; candidate += 2) {
        int64_t rest = candidate;
        for (int factor = 2; factor <= 7; factor++)
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return candidate;
    }
}
