#include "surfaces.h"

crag_surface_options test_size(int width, int height)
{
    crag_surface_options surface;
    crag_surface_defaults(&surface, sizeof surface);
    surface.width = width;
    surface.height = height;
    return surface;
}

crag_grid *test_draw(crag_context *context, crag_generator *generator, uint64_t seed)
{
    crag_grid *grid;
    assert_ok(context, crag_generate(context, generator, seed, 0, &grid));
    crag_generator_free(generator);
    return grid;
}

crag_grid *test_fbm(crag_context *context, int width, int height, double hurst, uint64_t seed)
{
    crag_surface_options surface = test_size(width, height);
    crag_fbm_options options;
    crag_fbm_defaults(&options, sizeof options);
    options.hurst = hurst;
    crag_generator *generator;
    assert_ok(context, crag_fbm_generator(context, &surface, &options, &generator));
    return test_draw(context, generator, seed);
}

double test_second_moment(const crag_grid *grid, int lag, bool along_y)
{
    const int64_t margin_x = along_y ? 0 : lag, margin_y = along_y ? lag : 0;
    const int64_t step = margin_y * grid->width + margin_x;
    double sum = 0, count = 0;
    for (int64_t y = margin_y; y < grid->height - margin_y; y++) {
        for (int64_t x = margin_x; x < grid->width - margin_x; x++) {
            const float *z = grid->z + y * grid->width + x;
            double difference = (double)z[-step] - 2.0 * z[0] + z[step];
            sum += difference * difference;
            count++;
        }
    }
    return count > 0 ? sum / count : 0;
}

double test_delivered_hurst(const crag_grid *grid, int short_lag, int long_lag)
{
    double fine =
        test_second_moment(grid, short_lag, false) + test_second_moment(grid, short_lag, true);
    double coarse =
        test_second_moment(grid, long_lag, false) + test_second_moment(grid, long_lag, true);
    return log(coarse / fine) / (2 * log((double)long_lag / short_lag));
}
