/* Philox random numbers: a value depends on the seed and a position, never on who asks first. */
#ifndef CORE_RANDOM_H
#define CORE_RANDOM_H

#include <Random123/philox.h>
#include <math.h>
#include <stdint.h>

typedef struct random_words {
    uint32_t word[4];
} random_words;

/* Four independent words for the position (a, b, c, d). */
static inline random_words random_at(uint64_t seed, uint32_t a, uint32_t b, uint32_t c, uint32_t d)
{
    philox4x32_ctr_t position = {{a, b, c, d}};
    philox4x32_key_t key = {{(uint32_t)seed, (uint32_t)(seed >> 32)}};
    philox4x32_ctr_t bits = philox4x32(position, key);
    return (random_words){{bits.v[0], bits.v[1], bits.v[2], bits.v[3]}};
}

/* Uniform on (0, 1), ends excluded. */
static inline double random_uniform(uint32_t word)
{
    return ((double)word + 0.5) * 0x1p-32;
}

/* A standard normal from two words, by Box and Muller's method. */
static inline double random_normal(uint32_t radius_word, uint32_t angle_word)
{
    return sqrt(-2 * log(random_uniform(radius_word))) * cos(2 * M_PI * random_uniform(angle_word));
}

#endif
