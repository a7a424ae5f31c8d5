/* Three-vectors in double precision. */
#ifndef NPR_GEOMETRY_VEC3_H
#define NPR_GEOMETRY_VEC3_H

#include <math.h>
#include <stddef.h>

typedef struct {
    double x, y, z;
} vec3;

static inline vec3 vec3_at(const float *rows, size_t index) {
    return (vec3){rows[3 * index], rows[3 * index + 1], rows[3 * index + 2]};
}

static inline void vec3_store(float *rows, size_t index, vec3 v) {
    rows[3 * index] = (float)v.x;
    rows[3 * index + 1] = (float)v.y;
    rows[3 * index + 2] = (float)v.z;
}

static inline vec3 vec3_add(vec3 a, vec3 b) {
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 vec3_sub(vec3 a, vec3 b) {
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec3 vec3_scale(vec3 a, double s) {
    return (vec3){a.x * s, a.y * s, a.z * s};
}

static inline double vec3_dot(vec3 a, vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(vec3 a) {
    return sqrt(vec3_dot(a, a));
}

/* The zero vector stays zero. */
static inline vec3 vec3_unit(vec3 a) {
    double length = vec3_length(a);
    return length > 0 ? vec3_scale(a, 1 / length) : a;
}

#endif
