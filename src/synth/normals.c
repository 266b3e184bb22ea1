#include "synth/normals.h"

#include "core/random.h"
#include "synth/vector_math.h"

enum { WORDS = 4, COUNTERS = NORMALS_BLOCK / WORDS };

static inline void normal_pair(uint32_t radius_word, uint32_t angle_word, float *pair)
{
    /* Signed, because only AVX-512 converts unsigned words. The tail reaches 6.7. */
    float uniform = ((float)(int32_t)(radius_word >> 1) + 0.5F) * 0x1p-31F;
    float radius = sqrtf(-2 * vector_logf(uniform)), cosine, sine;
    vector_cos_sin(angle_word, &cosine, &sine);
    pair[0] = radius * cosine;
    pair[1] = radius * sine;
}

static inline void fill_block(draw_key key, uint32_t first, uint32_t row, uint32_t stream,
                              float *restrict normals)
{
    uint32_t radius[2 * COUNTERS], angle[2 * COUNTERS];
    for (int i = 0; i < COUNTERS; i++) {
        random_words bits = random_at(key.seed, first + i, row, stream, key.index);
        radius[2 * i] = bits.word[0];
        angle[2 * i] = bits.word[1];
        radius[2 * i + 1] = bits.word[2];
        angle[2 * i + 1] = bits.word[3];
    }
    for (int i = 0; i < 2 * COUNTERS; i++)
        normal_pair(radius[i], angle[i], normals + 2 * i);
}
KERNEL(fill_block, (draw_key key, uint32_t first, uint32_t row, uint32_t stream, float *normals),
       (key, first, row, stream, normals));

void normals_fill(instruction_set isa, draw_key key, uint32_t stream, uint32_t row, int64_t count,
                  float *normals)
{
    for (int64_t done = 0; done < count; done += NORMALS_BLOCK)
        fill_block_for[isa](key, (uint32_t)(done / WORDS), row, stream, normals + done);
}
