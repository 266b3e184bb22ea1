/* Maps the Hölder exponent of heights that the program holds, into an array of its own.
 *
 *     cc measure_array.c $(pkg-config --cflags --libs crag) -o measure_array
 *     ./measure_array
 */
#include <crag/crag.h>
#include <stdio.h>

enum { SIDE = 512 };

static float heights[SIDE][SIDE], exponents[SIDE][SIDE];

static float coin_toss(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return *state >> 63 ? 1 : -1;
}

/* The sum of a random walk from west to east and one from north to south. Its exponent is 1/2. */
static void make_heights(void)
{
    uint64_t state = 1;
    for (int x = 1; x < SIDE; x++)
        heights[0][x] = heights[0][x - 1] + coin_toss(&state);
    for (int y = 1; y < SIDE; y++) {
        float step = coin_toss(&state);
        for (int x = 0; x < SIDE; x++)
            heights[y][x] = heights[y - 1][x] + step;
    }
}

int main(void)
{
    crag_context *context = crag_context_new();
    if (!context)
        return 1;
    make_heights();
    const crag_grid grid = {.width = SIDE, .height = SIDE, .z = &heights[0][0]};
    const double cell_size_m = 30;

    crag_holder_options options;
    crag_holder_defaults(&options, sizeof options);
    options.neighborhood = 129;

    crag_output map;
    crag_output_defaults(&map, sizeof map);
    map.cells = &exponents[0][0];

    crag_dem *dem = NULL;
    crag_holder_result *result = NULL;
    crag_status status = crag_dem_wrap(context, &grid, cell_size_m, &dem);
    if (status == CRAG_OK)
        status = crag_holder(context, dem, &options, &map, &result);

    if (status == CRAG_OK)
        printf("exponent %.2f on average, and %.2f at the centre\n", result->mean,
               exponents[SIDE / 2][SIDE / 2]);
    else
        fprintf(stderr, "%s\n", crag_message(context));

    crag_free(result);
    crag_dem_close(dem);
    crag_context_free(context);
    return status != CRAG_OK;
}
