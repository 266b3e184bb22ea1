/* Points, directions and poses in space. */
#ifndef VEHICLE_VECTOR_H
#define VEHICLE_VECTOR_H

#include <math.h>

typedef struct vector {
    double x, y, z;
} vector;

/* A place and three axes, in the world's coordinates: x east, y north, z up. */
typedef struct pose {
    vector origin, forward, left, up;
} pose;

static inline vector vector_scale(vector a, double factor)
{
    return (vector){a.x * factor, a.y * factor, a.z * factor};
}

/* a + factor b */
static inline vector vector_step(vector a, double factor, vector b)
{
    return (vector){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

static inline double vector_dot(vector a, vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vector vector_cross(vector a, vector b)
{
    return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vector_length(vector a)
{
    return sqrt(vector_dot(a, a));
}

static inline vector vector_unit(vector a)
{
    return vector_scale(a, 1 / vector_length(a));
}

/* The part of `a` that is square to the unit vector `unit`. */
static inline vector vector_across(vector a, vector unit)
{
    return vector_step(a, -vector_dot(a, unit), unit);
}

/* A direction given in the pose's axes, in the world's. */
static inline vector pose_turn(const pose *frame, vector local)
{
    vector level = vector_step(vector_scale(frame->forward, local.x), local.y, frame->left);
    return vector_step(level, local.z, frame->up);
}

static inline vector pose_place(const pose *frame, vector local)
{
    return vector_step(frame->origin, 1, pose_turn(frame, local));
}

#endif
