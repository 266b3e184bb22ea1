/* One octave of gradient noise (K. Perlin, Improving noise, 2002), on a square or a triangular
 * lattice. Each lattice point has a unit gradient in one of eight evenly spaced directions, chosen
 * by a hash of its place, so the noise does not repeat. It is 0 at those points, and within ±1. */
#ifndef SYNTH_GRADIENT_NOISE_H
#define SYNTH_GRADIENT_NOISE_H

#include <stdint.h>

#include "core/kernel.h"

typedef enum lattice { LATTICE_SQUARE, LATTICE_TRIANGULAR } lattice;

typedef struct octave {
    lattice lattice;
    uint32_t key[2]; /* chooses the gradients */
    float amplitude;
} octave;

/* Adds the noise at (x, y), (x + step, y), ... to `count` cells. Coordinates are in lattice
 * spacings, from 0 to 2^50, and `step` is at most 2^20. */
void gradient_noise_add(instruction_set isa, octave noise, double x, double y, double step,
                        int count, float *z);

#endif
