#include "vehicle/drive_options.h"

#include <math.h>

#include "core/options.h"
#include "synth/generator.h"

/* The dimensions are from the data sheet of the Husky A200. The rest are ours. */
void crag_drive_defaults(crag_drive_options *options, size_t size)
{
    const crag_drive_options defaults = {.mass_kg = 50,
                                         .length_m = 0.99,
                                         .height_m = 0.39,
                                         .wheelbase_m = 0.512,
                                         .track_m = 0.555,
                                         .wheel_radius_m = 0.165,
                                         .wheel_width_m = 0.114,
                                         .clearance_m = 0.13,
                                         .torque_nm = NAN,
                                         .friction = 0.8,
                                         .speed_m_s = 1,
                                         .lookahead_m = 1.5,
                                         .goal_radius_m = 0.5,
                                         .tip_angle_deg = 75,
                                         .stuck_distance_m = 0.25,
                                         .stuck_time_s = 5,
                                         .time_step_s = 0.005};
    options_give(options, size, &defaults, sizeof defaults);
}

static crag_status check_ranges(crag_context *context, const crag_drive_options *o)
{
    const struct {
        const char *flag;
        double value, lowest, highest;
    } ranges[] = {{"--mass", o->mass_kg, 0.1, 1e5},
                  {"--length", o->length_m, 0.05, 30},
                  {"--height", o->height_m, 0.02, 10},
                  {"--wheelbase", o->wheelbase_m, 0.02, 30},
                  {"--track", o->track_m, 0.02, 10},
                  {"--wheel-radius", o->wheel_radius_m, 0.01, 3},
                  {"--wheel-width", o->wheel_width_m, 0.002, 3},
                  {"--clearance", o->clearance_m, 0.002, 5},
                  {"--torque", isnan(o->torque_nm) ? 1 : o->torque_nm, 1e-4, 1e7},
                  {"--friction", o->friction, 0.01, 3},
                  {"--speed", o->speed_m_s, 0.01, 30},
                  {"--lookahead", o->lookahead_m, 0.05, 100},
                  {"--goal-radius", o->goal_radius_m, 0.01, 100},
                  {"--tip-angle", o->tip_angle_deg, 1, 85},
                  {"--stuck-distance", o->stuck_distance_m, 0.001, 100},
                  {"--stuck-time", o->stuck_time_s, 0.5, 3600},
                  {"--time-step", o->time_step_s, 0.0001, 0.05}};
    for (int i = 0; i < COUNT_OF(ranges); i++)
        TRY(require_between(context, ranges[i].flag, ranges[i].value, ranges[i].lowest,
                            ranges[i].highest));
    return CRAG_OK;
}

static crag_status check_proportions(crag_context *context, const crag_drive_options *o)
{
    const struct {
        bool holds;
        const char *rule;
    } rules[] = {
        {o->length_m > o->wheelbase_m, "--length must exceed --wheelbase"},
        {o->height_m > o->clearance_m, "--height must exceed --clearance"},
        {o->track_m > o->wheel_width_m, "--track must exceed --wheel-width"},
        {o->wheelbase_m >= 2 * o->wheel_radius_m,
         "the wheels overlap: --wheelbase must be at least twice --wheel-radius"},
        {o->wheel_width_m < 2 * o->wheel_radius_m,
         "--wheel-width must be less than twice --wheel-radius"},
        {o->speed_m_s * o->stuck_time_s >= 2 * o->stuck_distance_m,
         "at this --speed the vehicle would count as stuck on level ground; raise --stuck-time or "
         "lower --stuck-distance"}};
    for (int i = 0; i < COUNT_OF(rules); i++)
        if (!rules[i].holds)
            return FAIL(context, CRAG_ERR_ARGUMENT, "%s", rules[i].rule);
    double longest_step_s = o->wheel_radius_m / (3 * o->speed_m_s);
    if (o->time_step_s > longest_step_s)
        return FAIL(context, CRAG_ERR_ARGUMENT,
                    "at this --speed a wheel would skip over the ground; --time-step must be "
                    "below %.3g",
                    longest_step_s);
    return CRAG_OK;
}

crag_status drive_options_take(crag_context *context, const crag_drive_options *given,
                               crag_drive_options *options)
{
    crag_drive_defaults(options, sizeof *options);
    TRY(options_take(context, options, given));
    TRY(check_ranges(context, options));
    return check_proportions(context, options);
}
