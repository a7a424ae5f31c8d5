/* Where the surface passes through itself. Moller's intervals, from "A Fast Triangle-Triangle
 * Intersection Test", give the segment that two faces share. */
#include "lines/face_pairs.h"

typedef struct {
    const npr_surface *surface;
    npr_vector *segments;
    size_t most;
} search;

static bool is_drawn_anyway(const npr_surface *surface, int32_t edge) {
    const int32_t *faces = surface->mesh.faces;
    int32_t other = surface->opposite[edge];
    return other < 0 || faces[edge] != faces[npr_next_corner(other)] ||
           faces[other] != faces[npr_next_corner(edge)];
}

/* Where a face crosses another's plane. One that only rests on it with a hard edge does not. */
static bool cross_plane(const npr_surface *surface, int32_t face, int32_t other,
                        npr_point ends[2]) {
    const npr_mesh *mesh = &surface->mesh;
    const int32_t *v = mesh->faces + 3 * (size_t)face;
    vec3 normal = vec3_unit(npr_face_cross(mesh, other));
    vec3 origin = vec3_at(mesh->positions, (size_t)mesh->faces[3 * (size_t)other]);
    float heights[3];
    for (int i = 0; i < 3; i++) {
        double height = vec3_dot(normal, vec3_sub(vec3_at(mesh->positions, (size_t)v[i]), origin));
        heights[i] = fabs(height) < npr_touching ? 0 : (float)height;
    }
    int found = 0;
    double share = 0;
    for (int i = 0; i < 3; i++) {
        int k = (i + 1) % 3;
        if (heights[i] == 0 && heights[k] == 0 && is_drawn_anyway(surface, 3 * face + i)) {
            return false;
        }
        if ((heights[i] < 0) != (heights[k] < 0)) {
            ends[found] = npr_zero_between(surface, v[i], v[k], heights[i], heights[k], &share);
            ends[found++].slack = 0;
        }
    }
    return found == 2;
}

static bool are_neighbours(const npr_surface *surface, int32_t a, int32_t b) {
    const int32_t *faces = surface->mesh.faces;
    bool shared = false;
    for (int i = 0; i < 9; i++) {
        shared |= surface->welded[faces[3 * (size_t)a + i / 3]] ==
                  surface->welded[faces[3 * (size_t)b + i % 3]];
    }
    return shared;
}

static bool meet_faces(void *shared, int32_t a, int32_t b) {
    const search *t = shared;
    npr_point ends[2][2];
    const int32_t *labels = t->surface->labels;
    if (labels[NPR_LABELS * (size_t)a + NPR_HULL] || labels[NPR_LABELS * (size_t)b + NPR_HULL] ||
        are_neighbours(t->surface, a, b) || !cross_plane(t->surface, a, b, ends[0]) ||
        !cross_plane(t->surface, b, a, ends[1])) {
        return true;
    }
    vec3 line = vec3_sub(vec3_at(ends[0][1].at, 0), vec3_at(ends[0][0].at, 0));
    double places[2][2];
    for (int i = 0; i < 4; i++) {
        places[i / 2][i % 2] = vec3_dot(line, vec3_at(ends[i / 2][i % 2].at, 0));
    }
    int low = places[1][1] < places[1][0];
    if (!(places[1][low] < places[0][1] && places[1][!low] > places[0][0])) {
        return true;
    }
    npr_segment segment = {{places[1][low] > places[0][0] ? ends[1][low] : ends[0][0],
                            places[1][!low] < places[0][1] ? ends[1][!low] : ends[0][1]},
                           a,
                           NPR_INTERSECTION,
                           false};
    return npr_add_segment(t->segments, segment) && t->segments->count <= t->most;
}

bool npr_find_intersections(const npr_surface *surface, npr_selection faces, size_t most,
                            npr_vector *segments) {
    search own = {surface, segments, most};
    return npr_visit_face_pairs(surface, faces, meet_faces, &own) || segments->count > most;
}
