/* Pure pursuit: steer on the arc that meets the line a fixed distance ahead. Heights play no part.
 */
#ifndef VEHICLE_PURSUIT_H
#define VEHICLE_PURSUIT_H

#include <stdbool.h>

#include "vehicle/vector.h"

/* At least two points, with z = 0, and none equal to the one before. */
typedef struct route {
    int count;
    const vector *points;
} route;

double route_length_m(const route *line);

/* Start it as {.line = ..., .lookahead_m = ...}. */
typedef struct pursuit {
    route line;
    double lookahead_m;
    int leg;          /* the vehicle is between points[leg] and points[leg + 1] */
    double passed_m;  /* the length of the legs before it */
    double along_m;   /* from the start of the leg */
    double astray_m;  /* from the leg */
    bool beyond_goal; /* it has drawn level with the goal, and from then on makes straight for it */
} pursuit;

typedef struct steering {
    double speed_m_s, turn_rad_s; /* turning left is positive */
} steering;

/* Takes note of where the vehicle is, and says how to go on. */
steering pursuit_steer(pursuit *state, const pose *at, double speed_m_s);

#endif
