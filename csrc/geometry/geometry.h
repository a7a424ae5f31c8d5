/* Mesh algorithms over the caller's arrays. Those that return bool fail only for want of memory.
 *
 * Faces are triangles, three int32 vertex numbers each, already checked to be in range.
 * Corner c is vertex faces[c] of face c / 3; it also names the edge from there to the next corner.
 */
#ifndef NPR_GEOMETRY_H
#define NPR_GEOMETRY_H

#include "geometry/vec3.h"

#include <stdbool.h>
#include <stdint.h>

enum { NPR_BORDER = -1, NPR_JUNCTION = -2 }; /* edges with one face, and with three or more */

typedef struct {
    const float *positions;
    const int32_t *faces;
    int32_t vertex_count, face_count;
} npr_mesh;

static inline int32_t npr_next_corner(int32_t corner) {
    return corner % 3 == 2 ? corner - 2 : corner + 1;
}

/* The face's normal, with a length of twice its area. */
static inline vec3 npr_face_cross(const npr_mesh *mesh, int32_t face) {
    const int32_t *v = mesh->faces + 3 * (size_t)face;
    vec3 a = vec3_at(mesh->positions, (size_t)v[0]);
    return vec3_cross(vec3_sub(vec3_at(mesh->positions, (size_t)v[1]), a),
                      vec3_sub(vec3_at(mesh->positions, (size_t)v[2]), a));
}

static inline double npr_longest_side(const npr_mesh *mesh, int32_t face) {
    const int32_t *v = mesh->faces + 3 * (size_t)face;
    double longest = 0;
    for (int i = 0; i < 3; i++) {
        vec3 from = vec3_at(mesh->positions, (size_t)v[i]);
        vec3 to = vec3_at(mesh->positions, (size_t)v[(i + 1) % 3]);
        longest = fmax(longest, vec3_length(vec3_sub(to, from)));
    }
    return longest;
}

/* first[i] is the lowest row equal to row i. This welds vertices and finds doubled faces. */
bool npr_first_equal_rows(const int32_t *rows, int32_t count, int width, int32_t *first);

/* opposite[c] is the same edge in the neighbouring face, or NPR_BORDER or NPR_JUNCTION. */
bool npr_opposite_edges(const npr_mesh *mesh, int32_t *opposite);

enum { NPR_FACE_FLIPPED = 1, NPR_FACE_CLOSED = 2 };

/* Flags the faces to reverse so that each connected component is wound one way, facing outward,
 * and the faces of components that enclose a volume. */
bool npr_orient(const npr_mesh *mesh, const int32_t *opposite, uint8_t *flags);

/* Groups the corners round each vertex into smoothing groups that no crease divides, numbered in
 * order of first use. crease_cosines has a value for each face; NaN chooses one from the face's
 * component. Returns the number of groups, or -1. */
int32_t npr_smoothing_groups(const npr_mesh *mesh, const int32_t *opposite,
                             const float *crease_cosines, int32_t *groups);

/* A unit normal for each group. `normals` starts zeroed. */
void npr_group_normals(const npr_mesh *mesh, const int32_t *groups, int32_t group_count,
                       float *normals);

#endif
