/* The random part of off-road terrain. */
#ifndef SYNTH_OFFROAD_H
#define SYNTH_OFFROAD_H

#include "core/random.h"
#include "synth/generator.h"

/* The key of the Weierstrass-Mandelbrot surface that is a layer, counted from the coarsest. */
static inline draw_key offroad_layer_key(draw_key key, int layer)
{
    random_words bits = random_at(key.seed, (uint32_t)layer, 0, 0, 0);
    return (draw_key){(uint64_t)bits.word[0] << 32 | bits.word[1], key.index};
}

#endif
