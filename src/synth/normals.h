/* Gaussian noise in bulk. */
#ifndef SYNTH_NORMALS_H
#define SYNTH_NORMALS_H

#include "synth/generator.h"

/* Normals are made this many at a time. */
enum { NORMALS_BLOCK = 256 };

/* Fills `normals` with `count` independent standard normals, and goes on to the end of the block.
 * Those at 4i to 4i + 3 come from random_at(seed, i, row, stream, index), by Box and Muller's
 * method. */
void normals_fill(instruction_set isa, draw_key key, uint32_t stream, uint32_t row, int64_t count,
                  float *normals);

#endif
