/* Ear clipping, after Meisters, "Polygons Have Ears". Convex polygons are cut as fans. */
#include "geometry/polygons.h"

#include "geometry/vec3.h"

#include <stdlib.h>

static const int64_t most_tests = 1000000000; /* a few seconds: no file may hang the reader */

typedef struct {
    double x, y;
    int32_t before, after;
} node;

static double turn(const node *a, const node *b, const node *c) {
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

/* Measured from the first corner, so that distance from the origin costs no precision. */
static vec3 corner(const double *positions, const int32_t *vertices, int32_t i) {
    const double *p = positions + 3 * (size_t)vertices[i];
    const double *first = positions + 3 * (size_t)vertices[0];
    return (vec3){p[0] - first[0], p[1] - first[1], p[2] - first[2]};
}

/* Lays the polygon flat, anticlockwise. Returns whether every corner turns left. */
static bool flatten(const double *positions, const int32_t *vertices, int32_t size, node *nodes) {
    vec3 normal = {0};
    for (int32_t i = 2; i < size; i++) {
        normal = vec3_add(
            normal, vec3_cross(corner(positions, vertices, i - 1), corner(positions, vertices, i)));
    }
    normal = vec3_unit(normal);
    vec3 across = vec3_cross(normal, fabs(normal.x) < 0.7 ? (vec3){1, 0, 0} : (vec3){0, 1, 0});
    vec3 up = vec3_cross(normal, across);
    for (int32_t i = 0; i < size; i++) {
        vec3 p = corner(positions, vertices, i);
        nodes[i] =
            (node){vec3_dot(p, across), vec3_dot(p, up), (i + size - 1) % size, (i + 1) % size};
    }
    bool convex = true;
    for (const node *n = nodes; n < nodes + size; n++) {
        convex &= turn(&nodes[n->before], n, &nodes[n->after]) > 0;
    }
    return convex;
}

static bool coincide(const node *a, const node *b) {
    return a->x == b->x && a->y == b->y;
}

static bool is_ear(const node *nodes, const node *b, int64_t *tests) {
    const node *a = &nodes[b->before];
    const node *c = &nodes[b->after];
    ++*tests;
    if (!(turn(a, b, c) > 0)) {
        return false;
    }
    /* A polygon with a hole visits the ends of its bridge twice; those twins do not count. */
    for (const node *p = &nodes[c->after]; p != a; p = &nodes[p->after], ++*tests) {
        if (turn(c, a, p) >= 0 && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && !coincide(p, a) &&
            !coincide(p, b) && !coincide(p, c)) {
            return false;
        }
    }
    return true;
}

static bool clip(node *nodes, int32_t size, bool convex, int32_t first, int32_t *out,
                 int64_t *tests) {
    int32_t at = 1;
    for (int32_t left = size, misses = 0; left > 2 && *tests < most_tests;) {
        const node *n = &nodes[at];
        /* A polygon that crosses itself may have no ear; after a whole round, any corner goes. */
        if (convex || left == 3 || misses == left || is_ear(nodes, n, tests)) {
            *out++ = first + n->before;
            *out++ = first + at;
            *out++ = first + n->after;
            nodes[n->before].after = n->after;
            nodes[n->after].before = n->before;
            left--;
            misses = 0;
        } else {
            misses++;
        }
        at = n->after;
    }
    return *tests < most_tests;
}

bool npr_triangulate(const double *positions, const int32_t *vertices, const int32_t *sizes,
                     int32_t polygon_count, int32_t *triangles, npr_status *status) {
    int32_t largest = 3;
    for (int32_t i = 0; i < polygon_count; i++) {
        largest = sizes[i] > largest ? sizes[i] : largest;
    }
    node *nodes = calloc((size_t)largest, sizeof *nodes);
    if (!nodes) {
        return npr_fail(status, NPR_NO_MEMORY, "out of memory for a polygon");
    }
    bool done = true;
    int64_t tests = 0;
    for (int32_t i = 0, first = 0; done && i < polygon_count; first += sizes[i++]) {
        if (sizes[i] == 3) {
            for (int k = 0; k < 3; k++) {
                *triangles++ = first + k;
            }
        } else if (sizes[i] > 3) {
            bool convex = flatten(positions, vertices + first, sizes[i], nodes);
            done = clip(nodes, sizes[i], convex, first, triangles, &tests) ||
                   npr_fail(status, NPR_BAD_VALUE,
                            "a concave polygon of %d corners is too intricate to triangulate",
                            sizes[i]);
            triangles += 3 * (size_t)(sizes[i] - 2);
        }
    }
    free(nodes);
    return done;
}
