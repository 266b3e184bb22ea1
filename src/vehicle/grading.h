/* Gradients and roughness classes of a tile, and their closing with a disk. */
#ifndef VEHICLE_GRADING_H
#define VEHICLE_GRADING_H

#include <crag/vehicle.h>

#include "core/sweep.h"

enum { NO_CLASS = 0, CLASS_COUNT = CRAG_ROUGHNESS_HIGH + 1, MAX_CLOSING_CELLS = 100 };

typedef struct grading_plan {
    const geometry *grid;
    instruction_set isa;
    float low_gradient, semi_gradient;
    area interior; /* the cells that are counted */
    /* The disk covers `half_width[dy]` cells to each side, `dy` rows above and below its centre. */
    int disk_rows, half_width[MAX_CLOSING_CELLS + 1];
    bool map_gradient; /* the map has two bands, gradient then class, and not class alone */
} grading_plan;

/* Of the interior, before closing. */
typedef struct class_counts {
    int64_t cells[CLASS_COUNT];
    int64_t level_cells; /* with a gradient of exactly 0 */
} class_counts;

/* The options are in range, and `closing_m` is at most MAX_CLOSING_CELLS cells. */
grading_plan grading_plan_for(const geometry *grid, instruction_set isa,
                              const crag_roughness_options *options);

int grading_halo(const grading_plan *plan);
size_t grading_scratch_bytes(tile_shape shape);

/* A sweep's `measure` and `merge`, whose parts and total are class_counts. */
void grading_measure(const void *plan, const tile *input, const tile_output *output);
void grading_merge(void *total, area cells, const void *part);

#endif
