#include "vehicle/pursuit.h"

static vector leg_of(const route *line, int leg)
{
    return vector_step(line->points[leg + 1], -1, line->points[leg]);
}

double route_length_m(const route *line)
{
    double length_m = 0;
    for (int leg = 0; leg + 1 < line->count; leg++)
        length_m += vector_length(leg_of(line, leg));
    return length_m;
}

/* The point that lies `along_m` from the start of a leg. The last leg runs on past the goal. */
static vector point_ahead(const route *line, int leg, double along_m)
{
    for (; leg + 2 < line->count && along_m > vector_length(leg_of(line, leg)); leg++)
        along_m -= vector_length(leg_of(line, leg));
    return vector_step(line->points[leg], along_m, vector_unit(leg_of(line, leg)));
}

/* Legs are taken in order, so that a line may cross or double back on itself. The pursuit cuts
 * corners, so a leg is done within half the lookahead of its end. */
static void follow(pursuit *state, vector here)
{
    for (;; state->leg++) {
        vector leg = leg_of(&state->line, state->leg);
        vector offset = vector_step(here, -1, state->line.points[state->leg]);
        double length_m = vector_length(leg), along_m = vector_dot(offset, leg) / length_m;
        bool last = state->leg + 2 == state->line.count;
        if (last || along_m < length_m - state->lookahead_m / 2) {
            state->along_m = fmin(fmax(along_m, 0), length_m);
            state->astray_m = vector_length(vector_step(offset, -state->along_m / length_m, leg));
            state->beyond_goal |= last && along_m >= length_m;
            return;
        }
        state->passed_m += length_m;
    }
}

/* The arc to a target at a bearing a and distance L has curvature 2 sin(a) / L. Past a bearing of
 * 60 degrees the vehicle slows, and from 90 it turns on the spot. */
steering pursuit_steer(pursuit *state, const pose *at, double speed_m_s)
{
    vector here = {at->origin.x, at->origin.y, 0};
    follow(state, here);
    vector target = state->beyond_goal ? state->line.points[state->line.count - 1]
                                       : point_ahead(&state->line, state->leg,
                                                     state->along_m + state->lookahead_m);
    vector aim = vector_step(target, -1, here), heading = {at->forward.x, at->forward.y, 0};
    double bearing = atan2(vector_cross(heading, aim).z, vector_dot(heading, aim));
    double sideways = cos(bearing) > 0 ? sin(bearing) : copysign(1, bearing);
    double reach_m = fmax(vector_length(aim), state->lookahead_m / 2);
    return (steering){speed_m_s * fmin(fmax(2 * cos(bearing), 0), 1),
                      2 * speed_m_s * sideways / reach_m};
}
