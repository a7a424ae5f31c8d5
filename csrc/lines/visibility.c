/* Clips a segment to the view, samples it about every pixel, and bisects where its state changes.
 */
#include "lines/pieces.h"

enum { BISECTIONS = 6 };
static const double spacing = 1.5;  /* pixels */
static const double own_facets = 4; /* how many faces in front of a smooth contour may hide it */

typedef struct {
    const npr_occluders *occluders;
    int32_t *blocker;
    const npr_segment *segment;
    const npr_point *from, *to;
    double across[2]; /* a unit step to its side, on the page */
    double size;      /* of its face */
    bool is_rough;
} path;

static inline npr_mark mark_at(const path *p, double t) {
    const npr_sight *sight = p->occluders->sight;
    vec3 at =
        vec3_add(vec3_scale(vec3_at(p->from->at, 0), 1 - t), vec3_scale(vec3_at(p->to->at, 0), t));
    double w = npr_plane_at(sight->to_page[2], at);
    return (npr_mark){.x = npr_plane_at(sight->to_page[0], at) / w,
                      .y = npr_plane_at(sight->to_page[1], at) / w,
                      .at = {at.x, at.y, at.z},
                      .strength = p->from->strength * (1 - t) + p->to->strength * t,
                      .face = p->segment->face};
}

static bool is_open_beside(const path *p, const npr_mark *m, double reach, double depth) {
    double x = reach * p->across[0];
    double y = reach * p->across[1];
    return !npr_is_covered(p->occluders, m->x + x, m->y + y, depth, p->blocker) ||
           !npr_is_covered(p->occluders, m->x - x, m->y - y, depth, p->blocker);
}

static bool is_covered_from_afar(const path *p, const npr_mark *m, double depth) {
    double side = npr_longest_side(&p->occluders->surface->mesh, p->segment->face);
    return npr_is_covered(p->occluders, m->x, m->y, depth - own_facets * side, p->blocker);
}

static npr_state state_at(const path *p, double t) {
    const npr_sight *sight = p->occluders->sight;
    npr_mark m = mark_at(p, t);
    vec3 at = {m.at[0], m.at[1], m.at[2]};
    double pixel = sight->pixel_pitch * npr_plane_at(sight->to_page[2], at);
    double depth = npr_plane_at(sight->depth_plane, at) - 0.05 * pixel - 1e-6;
    double slack = (p->from->slack + p->to->slack) / pixel;
    double reach = 0.3 + (slack < 0.3 * p->size / pixel ? slack : 0.3 * p->size / pixel);
    bool seen = !npr_is_covered(p->occluders, m.x, m.y, depth, p->blocker);
    /* A smooth contour strays onto facets that just face away, so it is also tried from a little
     * to each side, where they no longer hide it. What lies far in front is no such facet, and the
     * line would run on past its edge. */
    if (!seen && slack > 0 && !is_covered_from_afar(p, &m, depth)) {
        seen = is_open_beside(p, &m, reach, depth - (p->size < 8 * pixel ? p->size : 8 * pixel));
    }
    bool may_be_outer =
        sight->kinds & NPR_SILHOUETTE && p->segment->kinds & (NPR_CONTOUR | NPR_BOUNDARY);
    return !seen ? NPR_HIDDEN
           : may_be_outer &&
                   is_open_beside(p, &m, reach + 0.3 + (slack > 0 ? 0.2 * p->size / pixel : 0),
                                  INFINITY)
               ? NPR_OUTERMOST
               : NPR_SEEN;
}

/* Narrows span to the part in view; false if there is none. */
static bool clip(const path *p, double span[2]) {
    const npr_sight *s = p->occluders->sight;
    double sides[2][5];
    for (int e = 0; e < 2; e++) {
        vec3 at = vec3_at(e ? p->to->at : p->from->at, 0);
        double w = npr_plane_at(s->to_page[2], at);
        sides[e][0] = npr_plane_at(s->to_page[0], at);
        sides[e][1] = npr_plane_at(s->to_page[1], at);
        sides[e][2] = s->width * w - sides[e][0];
        sides[e][3] = s->height * w - sides[e][1];
        sides[e][4] = npr_plane_at(s->depth_plane, at) - s->nearest;
    }
    for (int k = 0; k < 5; k++) {
        double t = sides[0][k] / (sides[0][k] - sides[1][k]);
        if (sides[0][k] < 0 && sides[1][k] < 0) {
            return false;
        }
        span[0] = sides[0][k] < 0 && t > span[0] ? t : span[0];
        span[1] = sides[1][k] < 0 && t < span[1] ? t : span[1];
    }
    return span[0] < span[1];
}

static bool add(const path *p, double from, double to, npr_state state, npr_vector *pieces) {
    npr_piece *piece = npr_vector_push(pieces, sizeof *piece);
    if (!piece) {
        return false;
    }
    if (state == NPR_OFF_PAGE) {
        *piece = (npr_piece){.kinds = p->segment->kinds, .state = state, .length = 1e9};
        return true;
    }
    const npr_sight *sight = p->occluders->sight;
    npr_mark *ends = piece->ends;
    ends[0] = mark_at(p, from);
    ends[1] = mark_at(p, to);
    double x = ends[0].x - ends[1].x;
    double y = ends[0].y - ends[1].y;
    vec3 start = {ends[0].at[0], ends[0].at[1], ends[0].at[2]};
    piece->length = sqrt(x * x + y * y);
    piece->face_size = p->is_rough
                           ? p->size / (sight->pixel_pitch * npr_plane_at(sight->to_page[2], start))
                           : INFINITY;
    piece->kinds = p->segment->kinds;
    piece->state = state;
    return true;
}

static bool add_states(path *p, const double span[2], npr_vector *pieces) {
    const double *w_plane = p->occluders->sight->to_page[2];
    npr_mark a = mark_at(p, span[0]);
    npr_mark b = mark_at(p, span[1]);
    double length = sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)) + 1e-30;
    double ratio = npr_plane_at(w_plane, (vec3){b.at[0], b.at[1], b.at[2]}) /
                   npr_plane_at(w_plane, (vec3){a.at[0], a.at[1], a.at[2]});
    p->across[0] = (a.y - b.y) / length;
    p->across[1] = (b.x - a.x) / length;
    int count = length < 1e5 ? (int)(length / spacing) + 1 : 1;
    double start = span[0];
    double last = start;
    npr_state state = NPR_OFF_PAGE;
    for (int i = 0; i < count; i++) {
        double even = (i + 0.5) / count; /* on the page, which in perspective is uneven in space */
        double t = span[0] + (span[1] - span[0]) * even / (even + (1 - even) * ratio);
        npr_state next = state_at(p, t);
        if (i && next != state) {
            double ends[] = {last, t};
            for (int k = 0; k < BISECTIONS; k++) {
                double middle = (ends[0] + ends[1]) / 2;
                ends[state_at(p, middle) != state] = middle;
            }
            if (!add(p, start, ends[state == NPR_HIDDEN], state, pieces)) {
                return false;
            }
            start = ends[state == NPR_HIDDEN];
        }
        state = next;
        last = t;
    }
    return add(p, start, span[1], state, pieces);
}

bool npr_cut_segment(const npr_occluders *o, const npr_segment *segment, int from, int32_t *blocker,
                     npr_vector *pieces) {
    path p = {.occluders = o,
              .blocker = blocker,
              .segment = segment,
              .from = &segment->ends[from],
              .to = &segment->ends[!from],
              .is_rough = o->surface->labels[NPR_LABELS * (size_t)segment->face + NPR_ROUGH]};
    double span[] = {0, 1};
    p.size = sqrt(vec3_length(npr_face_cross(&o->surface->mesh, segment->face)));
    bool undrawn =
        segment->kinds == NPR_BOUNDARY && npr_is_culled(o->surface, o->sight, segment->face);
    if (undrawn || !clip(&p, span)) {
        return add(&p, 0, 1, NPR_OFF_PAGE, pieces);
    }
    return (span[0] == 0 || add(&p, 0, 0, NPR_OFF_PAGE, pieces)) &&
           (segment->is_culled ? add(&p, span[0], span[1], NPR_HIDDEN, pieces)
                               : add_states(&p, span, pieces)) &&
           (span[1] == 1 || add(&p, 1, 1, NPR_OFF_PAGE, pieces));
}
