#include "cli/commands.h"

__attribute__((weak)) extern const command analyze_command;
__attribute__((weak)) extern const command info_command;
__attribute__((weak)) extern const command dimension_command;
__attribute__((weak)) extern const command holder_command;
__attribute__((weak)) extern const command correlate_command;
__attribute__((weak)) extern const command scaling_command;
__attribute__((weak)) extern const command classify_command;
__attribute__((weak)) extern const command train_command;
__attribute__((weak)) extern const command fit_command;
__attribute__((weak)) extern const command validate_command;
__attribute__((weak)) extern const command compare_command;
__attribute__((weak)) extern const command roughness_command;
__attribute__((weak)) extern const command missions_command;
__attribute__((weak)) extern const command drive_command;
__attribute__((weak)) extern const command export_command;
__attribute__((weak)) extern const command fbm_command;
__attribute__((weak)) extern const command mbm_command;
__attribute__((weak)) extern const command srmp_command;
__attribute__((weak)) extern const command twin_command;
__attribute__((weak)) extern const command takagi_command;
__attribute__((weak)) extern const command wm_command;
__attribute__((weak)) extern const command offroad_command;
__attribute__((weak)) extern const command perlin_command;
__attribute__((weak)) extern const command simplex_command;
__attribute__((weak)) extern const command mandelbrot_command;
__attribute__((weak)) extern const command fern_command;

static const command *const all_kinds[] = {&fbm_command,        &mbm_command,    &srmp_command,
                                           &twin_command,       &takagi_command, &wm_command,
                                           &offroad_command,    &perlin_command, &simplex_command,
                                           &mandelbrot_command, &fern_command,   NULL};
static const command *surface_kinds[32], *commands[32];

static const command synth_command = {
    .name = "synth",
    .summary = "make a surface of known roughness",
    .usage = "KIND -o OUT",
    .description = "Makes a surface of one of these kinds, in any format that GDAL writes.",
    .example = "crag synth fbm --hurst 0.8 --size 1024 -o fbm.tif --preview fbm.png",
    .kinds = surface_kinds,
};

static const command *const all_commands[] = {&analyze_command,
                                              &info_command,
                                              &dimension_command,
                                              &holder_command,
                                              &correlate_command,
                                              &scaling_command,
                                              &classify_command,
                                              &train_command,
                                              &fit_command,
                                              &validate_command,
                                              &compare_command,
                                              &synth_command,
                                              &roughness_command,
                                              &missions_command,
                                              &drive_command,
                                              &export_command,
                                              NULL};

/* Leaves out the commands that are not linked in. */
__attribute__((constructor)) static void list_linked_commands(void)
{
    for (int i = 0, n = 0; i < COUNT_OF(all_commands); i++)
        if (all_commands[i])
            commands[n++] = all_commands[i];
    for (int i = 0, n = 0; i < COUNT_OF(all_kinds); i++)
        if (all_kinds[i])
            surface_kinds[n++] = all_kinds[i];
}

const command program = {
    .name = "crag",
    .usage = "COMMAND [DEM...]",
    .description = "Measures how rough terrain is, place by place and scale by scale, and makes "
                   "terrain whose roughness is known. Several DEM paths are one mosaic.",
    .example = "crag analyze N45E006.hgt N45E007.hgt -o alps",
    .kinds = commands,
};
