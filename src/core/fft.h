/* FFTW, made safe for a library. Plan with FFTW_ESTIMATE, which alone repeats its results, and
 * take large arrays from core/memory.h, since FFTW aborts when its own allocation fails. */
#ifndef CORE_FFT_H
#define CORE_FFT_H

#include <fftw3.h>
#include <stdint.h>

/* Call before planning. Afterwards any thread may plan, in either precision. */
void fft_prepare(void);

/* The least even size, at least `size`, with no prime factor above 7. */
int64_t fft_good_size(int64_t size);

#endif
