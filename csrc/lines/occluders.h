/* Exact ray casts from the eye, made quick by a grid over the page that lists the faces in each
 * cell. */
#ifndef NPR_LINES_OCCLUDERS_H
#define NPR_LINES_OCCLUDERS_H

#include "arena.h"
#include "lines/lines.h"

typedef struct {
    const npr_surface *surface;
    const npr_sight *sight;
    double (*projected)[4]; /* x * w, y * w, w, depth */
    float (*spots)[3];      /* x, y, depth; x and y are NaN behind the eye */
    struct npr_occluder *faces;
    size_t *starts;
    int32_t *listed;       /* in each cell, the nearer faces come first */
    int32_t *order, count; /* the faces that can hide anything, from far to near */
    float grade_depth;     /* by how much that order may be out */
    int columns, rows;
    double scale; /* cells to a pixel */
} npr_occluders;

bool npr_occluders_build(npr_occluders *o, const npr_surface *surface, const npr_sight *sight,
                         npr_arena *arena);

/* Whether any face covers (x, y) nearer than `depth`. `blocker` is the last one that did, or -1.
 * It is tried first, as the next point of a line is likely to be behind it too. */
bool npr_is_covered(const npr_occluders *o, double x, double y, double depth, int32_t *blocker);

/* Fills in the nearest face at a mark's x and y, or just beside them, and the place on it. */
void npr_probe(const npr_occluders *o, npr_mark *mark);

/* The faces that show at some point of a fine grid over the page, and all glass. */
bool npr_find_seen_faces(const npr_occluders *o, npr_arena *arena, npr_selection *seen);

/* Whether a one-sided face shows the side that is not drawn. */
bool npr_is_culled(const npr_surface *surface, const npr_sight *sight, int32_t face);

/* As npr_is_culled, but the far side of glass counts as seen. */
static inline bool npr_is_unseen(const npr_surface *surface, const npr_sight *sight, int32_t face) {
    return !surface->labels[NPR_LABELS * (size_t)face + NPR_GLASS] &&
           npr_is_culled(surface, sight, face);
}

#endif
