/* Where two halves of a surface are divided differently, their edges do not pair up, and each is a
 * border. Such a slit has no width. It starts where two borders leave a point the same way, and is
 * closed from there as a zip is. */
#include "arena.h"
#include "lines/lines.h"

enum { MOST_RIVALS = 32 };
static const double same_way = 1 - 1e-6, same_plane = 0.94; /* cosines */
static const double same_length = 1e-4;                     /* as a share */

/* A border edge, from one of its ends. */
typedef struct {
    int32_t point, far, edge;
    vec3 way;
    double length;
} border;

typedef struct {
    const npr_surface *surface;
    border *all; /* by point */
    size_t count;
} borders;

static int by_point(const void *first, const void *second) {
    const border *a = first;
    const border *b = second;
    return a->point != b->point ? (a->point > b->point) - (a->point < b->point) : a->edge - b->edge;
}

static size_t list_borders(const npr_surface *surface, border *all) {
    const npr_mesh *mesh = &surface->mesh;
    size_t count = 0;
    for (int32_t edge = 0; edge < 3 * mesh->face_count; edge++) {
        int32_t ends[2] = {mesh->faces[edge], mesh->faces[npr_next_corner(edge)]};
        for (int e = 0; e < 2 && surface->opposite[edge] == NPR_BORDER; e++, count++) {
            vec3 way = vec3_sub(vec3_at(mesh->positions, (size_t)ends[!e]),
                                vec3_at(mesh->positions, (size_t)ends[e]));
            if (all) {
                all[count] = (border){surface->welded[ends[e]], surface->welded[ends[!e]], edge,
                                      vec3_unit(way), vec3_length(way)};
            }
        }
    }
    return count;
}

/* The way from an edge into its face. */
static vec3 inward(const npr_mesh *mesh, int32_t edge) {
    vec3 along = vec3_sub(vec3_at(mesh->positions, (size_t)mesh->faces[npr_next_corner(edge)]),
                          vec3_at(mesh->positions, (size_t)mesh->faces[edge]));
    return vec3_unit(vec3_cross(npr_face_cross(mesh, edge / 3), along));
}

/* Whether the two run the same way, with one surface going on from the first's face to the other's.
 */
static bool abut(const npr_surface *surface, const border *a, const border *b) {
    const int32_t *own = surface->labels + NPR_LABELS * (size_t)(a->edge / 3);
    const int32_t *other = surface->labels + NPR_LABELS * (size_t)(b->edge / 3);
    return vec3_dot(a->way, b->way) > same_way && own[NPR_OBJECT] == other[NPR_OBJECT] &&
           vec3_dot(inward(&surface->mesh, a->edge), inward(&surface->mesh, b->edge)) < -same_plane;
}

/* The border that goes on from the far end of `last`, still beside `other`. */
static const border *next_beside(const borders *b, const border *last, const border *other) {
    size_t low = 0;
    for (size_t high = b->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (b->all[middle].point < last->far) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    for (size_t i = low; i < b->count && i < low + MOST_RIVALS && b->all[i].point == last->far;
         i++) {
        if (abut(b->surface, &b->all[i], other)) {
            return &b->all[i];
        }
    }
    return NULL;
}

static void zip(const borders *b, const border *sides[2], uint8_t *sealed) {
    double reaches[2] = {sides[0]->length, sides[1]->length};
    for (size_t step = 0; step < b->count; step++) {
        int shorter = reaches[1] < reaches[0];
        sealed[sides[shorter]->edge] = true;
        sealed[sides[!shorter]->edge] |= reaches[shorter] > (1 - same_length) * reaches[!shorter];
        sides[shorter] = next_beside(b, sides[shorter], sides[!shorter]);
        if (!sides[shorter] || sealed[sides[shorter]->edge]) {
            return;
        }
        reaches[shorter] += sides[shorter]->length;
    }
}

bool npr_seal_slits(const npr_surface *surface, uint8_t *creases) {
    npr_arena arena = {0};
    borders b = {surface, NULL, list_borders(surface, NULL)};
    b.all = NPR_NEW(&arena, border, b.count);
    if (b.all) {
        list_borders(surface, b.all);
        qsort(b.all, b.count, sizeof *b.all, by_point);
    }
    for (size_t i = 0; b.all && i < b.count; i++) {
        for (size_t k = i + 1;
             k < b.count && k < i + MOST_RIVALS && b.all[k].point == b.all[i].point; k++) {
            const border *sides[2] = {&b.all[i], &b.all[k]};
            if (abut(surface, sides[0], sides[1])) {
                zip(&b, sides, creases);
            }
        }
    }
    bool done = b.all != NULL;
    npr_arena_free(&arena);
    return done;
}
