/* Consistent winding by flood fill, then outward by the sign of the enclosed volume. */
#include "geometry/components.h"

#include <string.h>

enum { DECIDED = 4 };

/* Returns whether the component is closed and two-sided, as a Klein bottle is not. */
static bool wind_alike(const npr_mesh *mesh, const npr_components *component, uint8_t *flags) {
    bool closed = true;
    flags[component->faces[0]] = DECIDED;
    for (int32_t i = 0; i < component->count; i++) {
        int32_t face = component->faces[i];
        for (int32_t edge = 3 * face; edge < 3 * face + 3; edge++) {
            int32_t other = component->opposite[edge];
            if (other < 0) {
                closed = false;
                continue;
            }
            /* Faces that are wound alike run along their shared edge in opposite directions. */
            uint8_t wanted = flags[face] ^ (mesh->faces[edge] == mesh->faces[other]);
            if (!flags[other / 3]) {
                flags[other / 3] = wanted;
            }
            closed &= flags[other / 3] == wanted;
        }
    }
    return closed;
}

static vec3 first_corner(const npr_mesh *mesh, int32_t face) {
    return vec3_at(mesh->positions, (size_t)mesh->faces[3 * (size_t)face]);
}

static bool faces_inward(const npr_mesh *mesh, const npr_components *component,
                         const uint8_t *flags) {
    vec3 centre = {0};
    for (int32_t i = 0; i < component->count; i++) {
        centre = vec3_add(centre, first_corner(mesh, component->faces[i]));
    }
    centre = vec3_scale(centre, 1.0 / component->count);
    double volume = 0;
    double area = 0;
    double kept = 0;
    vec3 opening = {0};
    for (int32_t i = 0; i < component->count; i++) {
        int32_t face = component->faces[i];
        double sign = flags[face] & NPR_FACE_FLIPPED ? -1 : 1;
        vec3 cross = npr_face_cross(mesh, face);
        volume += sign * vec3_dot(cross, vec3_sub(first_corner(mesh, face), centre));
        opening = vec3_add(opening, vec3_scale(cross, sign));
        area += vec3_length(cross);
        kept += sign * vec3_length(cross);
    }
    /* A component that is far from closed, such as terrain, has no inside: it keeps the winding
     * that most of it came with. */
    bool open = vec3_length(opening) > 0.3 * area || fabs(volume) < 1e-6 * area * sqrt(area);
    return (open ? kept : volume) < 0;
}

bool npr_orient(const npr_mesh *mesh, const int32_t *opposite, uint8_t *flags) {
    npr_arena arena = {0};
    npr_components component;
    bool ready = npr_components_begin(&component, mesh, opposite, &arena);
    memset(flags, 0, (size_t)mesh->face_count);
    while (ready && npr_components_next(&component)) {
        uint8_t change = wind_alike(mesh, &component, flags) ? DECIDED | NPR_FACE_CLOSED : DECIDED;
        if (faces_inward(mesh, &component, flags)) {
            change |= NPR_FACE_FLIPPED;
        }
        for (int32_t i = 0; i < component.count; i++) {
            flags[component.faces[i]] ^= change;
        }
    }
    npr_arena_free(&arena);
    return ready;
}
