/* Which edges an illustrator would draw as creases. An edge's angle alone does not say: a facet of
 * a coarse ball may be sharper than a roof's ridge. So the surface is followed across the edge, to
 * see how it goes on to each side. */
#include "arena.h"
#include "geometry/sets.h"
#include "lines/lines.h"

#define DEGREES (3.14159265358979 / 180)

enum { MOST_STEPS = 24, FEWEST_LINKS = 4 };
enum { NONE, CERTAIN, LIKELY_RIDGE, LIKELY_VALLEY }; /* what is known of an edge */
static const double slightest = 7 * DEGREES;         /* that is looked at */
static const double shallow = 18 * DEGREES;          /* that is drawn between broad, flat faces */
static const double sharp = 38 * DEGREES; /* that is drawn unless it is one facet among many */
static const double unmistakable = 75 * DEGREES;
static const double sharpest_facet = 55 * DEGREES, sharpest_rounding = 150 * DEGREES;
static const double split_cosine = 0.9; /* between given normals that were meant to differ */
static const double like_turn = 0.4; /* the least ratio of the turns at two facets of one curve */
static const double like_width = 3;  /* and the greatest of their widths */
static const double narrow = 0.05;   /* a bevel's width, over its object's radius */
static const double broad = 0.12;    /* the same for a flat face beside a shallow edge */
static const double tiny = 0.045;    /* the same for the faces of a scan */
static const double shortest_run = 0.2;   /* the same for a run of likely creases */
static const double onward_cosine = 0.64; /* between two edges of one run */

/* A way over the surface, in a plane across an edge. */
typedef struct {
    const npr_surface *surface;
    vec3 axis, at;
    int32_t
        edge; /* that it has just come over, as a corner of the face ahead; negative at a border */
} walk;

/* A flat stretch, and the turn at its end, which is positive over a ridge. */
typedef struct {
    double width, turn;
} stretch;

static vec3 corner_at(const npr_mesh *mesh, int32_t corner) {
    return vec3_at(mesh->positions, (size_t)mesh->faces[corner]);
}

static double turn_at(const npr_surface *surface, int32_t edge) {
    const npr_mesh *mesh = &surface->mesh;
    int32_t other = surface->opposite[edge];
    vec3 own = vec3_unit(npr_face_cross(mesh, edge / 3));
    vec3 next = vec3_unit(npr_face_cross(mesh, other / 3));
    vec3 along = vec3_unit(vec3_sub(corner_at(mesh, npr_next_corner(edge)), corner_at(mesh, edge)));
    return atan2(vec3_dot(vec3_cross(own, next), along), vec3_dot(own, next));
}

/* Goes on until the surface has turned by `least`, or has ended. */
static stretch next_stretch(walk *w, double least) {
    const npr_mesh *mesh = &w->surface->mesh;
    stretch s = {0, 0};
    for (int step = 0; step < MOST_STEPS && w->edge >= 0 && fabs(s.turn) < least; step++) {
        int32_t corners[3] = {w->edge, npr_next_corner(w->edge)};
        corners[2] = npr_next_corner(corners[1]);
        double heights[3];
        for (int i = 0; i < 3; i++) {
            heights[i] = vec3_dot(w->axis, vec3_sub(corner_at(mesh, corners[i]), w->at));
        }
        int from = (heights[1] > 0) != (heights[2] > 0) ? 1 : 2;
        int to = (from + 1) % 3;
        vec3 start = corner_at(mesh, corners[from]);
        vec3 way = vec3_sub(corner_at(mesh, corners[to]), start);
        double share = heights[from] / (heights[from] - heights[to] + 1e-300);
        vec3 at = vec3_add(start, vec3_scale(way, fmin(fmax(share, 0), 1)));
        s.width += vec3_length(vec3_sub(at, w->at));
        w->at = at;
        w->edge = w->surface->opposite[corners[from]];
        if (w->edge >= 0) {
            s.turn += turn_at(w->surface, corners[from]) * fabs(vec3_dot(vec3_unit(way), w->axis));
        }
    }
    return s;
}

static bool turns_alike(double turn, double other) {
    return turn * other > 0 && fabs(other) > like_turn * fabs(turn) &&
           like_turn * fabs(other) < fabs(turn) && fabs(other) < unmistakable;
}

/* How much further a rounded edge turns to one side before a broad face begins; NaN if none does.
 */
static double rest_of_rounding(walk w, stretch s, double turn, double size) {
    double turned = 0;
    double width = 0;
    double strip = s.width;
    for (int step = 0; step < MOST_STEPS && width < narrow * size; step++) {
        if (s.width > narrow * size || s.width > like_width * strip) {
            return turned;
        }
        if (s.turn * turn <= 0 || fabs(s.turn) > unmistakable) {
            break;
        }
        turned += fabs(s.turn);
        width += s.width;
        s = next_stretch(&w, fabs(turn) / 4);
    }
    return NAN;
}

static bool is_crease(const npr_surface *surface, int32_t edge, double turn, double size,
                      bool is_hard) {
    const npr_mesh *mesh = &surface->mesh;
    double angle = fabs(turn);
    if (angle < slightest || angle > unmistakable) {
        return angle > unmistakable;
    }
    int32_t other_face = surface->opposite[edge] / 3;
    if (fmax(npr_longest_side(mesh, edge / 3), npr_longest_side(mesh, other_face)) < tiny * size) {
        return is_hard;
    }
    vec3 start = corner_at(mesh, edge);
    vec3 way = vec3_sub(corner_at(mesh, npr_next_corner(edge)), start);
    vec3 middle = vec3_add(start, vec3_scale(way, 0.493)); /* so as to miss most vertices */
    walk walks[2] = {{surface, vec3_unit(way), middle, edge},
                     {surface, vec3_unit(way), middle, surface->opposite[edge]}};
    stretch a = next_stretch(&walks[0], angle / 4);
    stretch b = next_stretch(&walks[1], angle / 4);
    double least = fmin(a.width, b.width);
    double most = fmax(a.width, b.width);
    /* A chamfer gets both its edges, and a rounded edge the one in its middle. */
    double before = rest_of_rounding(walks[0], a, turn, size);
    double after = rest_of_rounding(walks[1], b, turn, size);
    double whole = before + angle + after;
    bool is_rounding = before + after > 0 && whole > sharpest_facet && whole < sharpest_rounding;
    if (is_rounding && angle < sharp) {
        return before - 0.01 < whole / 2 && after + 0.01 < whole / 2;
    }
    int alike = turns_alike(turn, a.turn) + turns_alike(turn, b.turn);
    bool is_facet = alike == 2 ? most < like_width * least : alike == 1 && most < 1.5 * least;
    if (is_facet && !is_rounding) {
        return is_hard && angle > sharpest_facet;
    }
    bool is_designed = least < narrow * size || angle > sharpest_facet;
    bool is_lone = !alike && least > broad * size && fmin(fabs(a.turn), fabs(b.turn)) > 2 * angle;
    is_lone = is_lone || (least > broad * size && walks[0].edge < 0 && walks[1].edge < 0);
    return is_hard || (angle > sharp && is_designed) || (angle > shallow && is_lone);
}

static void judge_edges(const npr_surface *surface, const float *sizes, const float *shading,
                        uint8_t *creases) {
    const npr_mesh *mesh = &surface->mesh;
    for (int32_t edge = 0; edge < 3 * mesh->face_count; edge++) {
        int32_t other = surface->opposite[edge];
        if (other < 0 || other > edge) {
            continue;
        }
        int32_t pairs[2][2] = {{edge, npr_next_corner(other)}, {npr_next_corner(edge), other}};
        bool is_hard = false;
        double agreement = 0; /* of the given normals, on the two sides */
        for (int i = 0; i < 2; i++) {
            is_hard |= mesh->faces[pairs[i][0]] != mesh->faces[pairs[i][1]];
            agreement += shading ? vec3_dot(vec3_at(shading, (size_t)pairs[i][0]),
                                            vec3_at(shading, (size_t)pairs[i][1])) /
                                       2
                                 : 0;
        }
        bool is_given = agreement != 0;
        if (isnan(sizes[edge / 3])) {
            creases[edge] = is_hard;
        } else if (is_given && agreement < split_cosine) {
            creases[edge] = true;
        } else {
            double turn = turn_at(surface, edge);
            int kind = is_hard ? CERTAIN : turn > 0 ? LIKELY_RIDGE : LIKELY_VALLEY;
            bool found = is_crease(surface, edge, turn, sizes[edge / 3], is_hard && !is_given);
            creases[edge] = (uint8_t)(found ? kind : NONE);
        }
    }
}

/* One end of an edge that is a crease or a border. */
typedef struct {
    int32_t point, edge;
    int32_t number; /* of the edge, among those listed */
    vec3 away;
} end;

typedef struct {
    double length;
    int32_t links, loose_ends;
} run;

static int compare_ends(const void *first, const void *second) {
    const end *a = first;
    const end *b = second;
    return a->point != b->point ? (a->point > b->point) - (a->point < b->point) : a->edge - b->edge;
}

static size_t list_ends(const npr_surface *surface, const uint8_t *creases, end *ends) {
    const npr_mesh *mesh = &surface->mesh;
    size_t count = 0;
    for (int32_t edge = 0; edge < 3 * mesh->face_count; edge++) {
        int32_t corners[2] = {edge, npr_next_corner(edge)};
        for (int e = 0; e < 2 && (creases[edge] || surface->opposite[edge] < 0); e++, count++) {
            if (ends) {
                vec3 way = vec3_sub(corner_at(mesh, corners[!e]), corner_at(mesh, corners[e]));
                ends[count] = (end){surface->welded[mesh->faces[corners[e]]], edge,
                                    (int32_t)(count / 2), way};
            }
        }
    }
    return count;
}

/* Joins the likely creases that go on from each other at one point, and counts loose ends. */
static void join_at(const end *first, const end *last, const uint8_t *creases, int32_t *parents,
                    run *runs) {
    enum { MOST_RIVALS = 32 };
    for (const end *a = first; a < last; a++) {
        runs[a->number].loose_ends += last - first == 1;
        for (const end *b = a + 1; creases[a->edge] > CERTAIN && b < last && b < a + MOST_RIVALS;
             b++) {
            if (creases[a->edge] == creases[b->edge] &&
                vec3_dot(vec3_unit(a->away), vec3_unit(b->away)) < -onward_cosine) {
                npr_sets_unite(parents, a->number, b->number);
            }
        }
    }
}

/* A rough mesh has sharp edges here and there by chance. One that was meant is part of a long run,
 * or of one that ends on other lines. */
static bool drop_strays(const npr_surface *surface, const float *sizes, uint8_t *creases) {
    npr_arena arena = {0};
    size_t count = list_ends(surface, creases, NULL);
    end *ends = NPR_NEW(&arena, end, count);
    int32_t *parents = NPR_NEW(&arena, int32_t, count / 2);
    run *own = NPR_NEW(&arena, run, count / 2);
    run *runs = NPR_NEW(&arena, run, count / 2);
    bool done = ends && parents && own && runs;
    if (done) {
        list_ends(surface, creases, ends);
        qsort(ends, count, sizeof *ends, compare_ends);
        npr_sets_begin(parents, (int32_t)(count / 2));
        for (end *first = ends, *last = ends; first < ends + count; first = last) {
            while (last < ends + count && last->point == first->point) {
                last++;
            }
            join_at(first, last, creases, parents, own);
        }
        npr_sets_number(parents, (int32_t)(count / 2));
        for (const end *e = ends; e < ends + count; e++) { /* so everything counts twice */
            runs[parents[e->number]].length += vec3_length(e->away) / 2;
            runs[parents[e->number]].links++;
            runs[parents[e->number]].loose_ends += own[e->number].loose_ends;
        }
        for (const end *e = ends; e < ends + count; e++) {
            const run *r = &runs[parents[e->number]];
            double size = sizes[e->edge / 3];
            bool is_long = r->length > shortest_run * size && r->links >= 2 * FEWEST_LINKS;
            if (creases[e->edge] > CERTAIN && r->loose_ends && !is_long && r->length < size / 2) {
                creases[e->edge] = NONE;
            }
        }
    }
    npr_arena_free(&arena);
    return done;
}

bool npr_choose_creases(const npr_surface *surface, const float *sizes, const float *shading,
                        uint8_t *creases) {
    judge_edges(surface, sizes, shading, creases);
    bool done = true;
    /* What is dropped leaves new loose ends. */
    for (int round = 0; done && round < 2; round++) {
        done = drop_strays(surface, sizes, creases);
    }
    return done;
}
