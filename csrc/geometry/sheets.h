/* Walks the connected sheets of a mesh: faces joined across edges that have exactly two. */
#ifndef NPR_GEOMETRY_SHEETS_H
#define NPR_GEOMETRY_SHEETS_H

#include "arena.h"
#include "geometry/geometry.h"

typedef struct {
    const int32_t *opposite;
    int32_t face_count, seed;
    bool *visited;
    int32_t *faces, count; /* the current sheet; each face after the first touches an earlier one */
} npr_sheets;

bool npr_sheets_begin(npr_sheets *sheets, const npr_mesh *mesh, const int32_t *opposite,
                      npr_arena *arena);
/* False once there are no more. */
bool npr_sheets_next(npr_sheets *sheets);

#endif
