#include "surfaces.h"

static void hurst_is_delivered_at_fine_and_coarse_lags(void **state)
{
    const double exponents[] = {0.1, 0.5, 0.93};
    for (int i = 0; i < COUNT_OF(exponents); i++) {
        crag_grid *grid = test_fbm(*state, 1024, 1024, exponents[i], 1);
        assert_near(test_delivered_hurst(grid, 1, 2), exponents[i], 0.01);
        assert_near(test_delivered_hurst(grid, 8, 16), exponents[i], 0.03);
        assert_near(test_second_moment(grid, 1, false) / (4 - pow(4, exponents[i])), 1, 0.01);
        crag_free(grid);
    }
}

static void profiles_deliver_hurst(void **state)
{
    const double exponents[] = {0.02, 0.5, 0.98};
    for (int i = 0; i < COUNT_OF(exponents); i++) {
        crag_grid *grid = test_fbm(*state, 65536, 1, exponents[i], 1);
        assert_near(test_delivered_hurst(grid, 1, 2), exponents[i], 0.025);
        crag_free(grid);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(hurst_is_delivered_at_fine_and_coarse_lags),
                                       TEST(profiles_deliver_hurst)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
