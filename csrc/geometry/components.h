/* Walks the connected components of a mesh: faces joined across edges that have exactly two. */
#ifndef NPR_GEOMETRY_COMPONENTS_H
#define NPR_GEOMETRY_COMPONENTS_H

#include "arena.h"
#include "geometry/geometry.h"

typedef struct {
    const int32_t *opposite;
    int32_t face_count, start;
    bool *visited;
    int32_t *faces,
        count; /* the current component; each face after the first touches an earlier one */
} npr_components;

bool npr_components_begin(npr_components *components, const npr_mesh *mesh, const int32_t *opposite,
                          npr_arena *arena);
/* False once there are no more. */
bool npr_components_next(npr_components *components);

#endif
