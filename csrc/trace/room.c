/* Keeps close lines from running into a blot. A line that doubles an earlier one gives way to it,
 * and the rest are thinned until paper shows between them. Both are gradual, so that lines do not
 * pop as they move. */
#include "parallel.h"
#include "trace/neighbours.h"

enum { CURVES_IN_A_TASK = 128, DOTS_IN_A_JOINT = 5 };
static const float inked_share = 0.55F; /* of the way from one line to the next, at most */
static const float longest_reach = 24;  /* pixels; wider lines are left to overlap */
static const float touching = 2.2F;     /* pixels */
static const float crossing_cosine = 0.72F, parallel_cosine = 0.92F;
static const float whole_merge = 0.65F; /* the share of `merging` within which nothing is left */
static const size_t room_stride = sizeof(npr_room) / sizeof(float);

typedef struct {
    const npr_curves *curves;
    npr_neighbours grid;
    /* The spans that have been given room so far, by cell as in the grid, and how many each cell
     * has. Where lines are dense most give way, so this is far less to search than the grid. */
    npr_span *drawn;
    int32_t *drawn_counts;
    npr_room *rooms;
    float widest; /* of the dots, if they are to be thinned */
} spacing;

/* A span as seen from a dot. */
typedef struct {
    float gap;      /* across the span */
    float parallel; /* 0..1 */
    bool is_left;
} beside;

static npr_dot tangent_at(const npr_dot *dots, const npr_curve *curve, int32_t i) {
    const npr_dot *before = &dots[i - (i > curve->first)];
    const npr_dot *after = &dots[i + (i + 1 < curve->first + curve->count)];
    float length = npr_apart(before, after) + 1e-9F;
    return (npr_dot){(after->x - before->x) / length, (after->y - before->y) / length, 0, 0};
}

/* Whether a span passes a dot within `reach`. Most do not. Two comparisons would become two
 * branches, of which the first cannot be predicted. */
static inline bool is_abreast(const npr_dot *dot, const npr_span *span, float reach) {
    float x = span->x - dot->x;
    float y = span->y - dot->y;
    float gap = fabsf(x * span->along_y - y * span->along_x);
    float along = fabsf(x * span->along_x + y * span->along_y);
    return npr_greater(gap - reach, along - (span->half_length + 0.01F + 0.25F * gap)) < 0;
}

static inline beside seen_from(const npr_dot *dot, const npr_dot *tangent, const npr_span *span) {
    float x = span->x - dot->x;
    float y = span->y - dot->y;
    float gap = fabsf(x * span->along_y - y * span->along_x);
    float cosine = fabsf(tangent->x * span->along_x + tangent->y * span->along_y);
    return (beside){gap, npr_ramp(crossing_cosine, parallel_cosine, cosine),
                    x * tangent->y - y * tangent->x > 0};
}

static float kept_of(const spacing *s, const npr_span *span) {
    return npr_greater(s->rooms[span->dot].kept, s->rooms[span->dot + 1].kept);
}

static void add_if_drawn(spacing *s, int32_t number, int32_t i) {
    const npr_dot *dots = s->curves->dots.items;
    int cell = npr_cell_of(&s->grid, &dots[i]);
    if (cell >= 0 && npr_greater(s->rooms[i].kept, s->rooms[i + 1].kept) > 0) {
        s->drawn[s->grid.starts[cell] + s->drawn_counts[cell]++] =
            npr_span_from(&s->grid, dots, i, number);
    }
}

static inline const npr_span *drawn_in(const spacing *s, int row, int column,
                                       const npr_span **end) {
    size_t cell = (size_t)row * (size_t)s->grid.columns + (size_t)column;
    const npr_span *first = s->drawn + s->grid.starts[cell];
    *end = first + s->drawn_counts[cell];
    return first;
}

/* How much of dot `i` gives way to a span that is abreast of it. */
static float merged_into(const spacing *s, const npr_curve *curve, int32_t i,
                         const npr_dot *tangent, const npr_span *span) {
    const npr_dot *dot = (const npr_dot *)s->curves->dots.items + i;
    beside b = seen_from(dot, tangent, span);
    if (b.parallel == 0 || npr_is_own_stretch(&s->grid, curve, i, span, b.gap)) {
        return 0;
    }
    float near = npr_ramp(curve->merging, whole_merge * curve->merging, b.gap);
    float solid = npr_lesser(2 * span->width / (dot->width + 1e-6F), 1);
    return b.parallel * near * solid * kept_of(s, span);
}

static float merged(const spacing *s, const npr_curve *curve, int32_t i) {
    const npr_dot *dot = (const npr_dot *)s->curves->dots.items + i;
    npr_dot tangent = tangent_at(s->curves->dots.items, curve, i);
    float most = 0;
    npr_window window = npr_window_round(&s->grid, dot, npr_lesser(curve->merging, longest_reach));
    for (int row = window.top; row <= window.bottom; row++) {
        for (int column = window.left; column <= window.right && most < 1; column++) {
            const npr_span *end = NULL;
            for (const npr_span *o = drawn_in(s, row, column, &end); o < end; o++) {
                if (is_abreast(dot, o, curve->merging)) {
                    most = npr_greater(most, merged_into(s, curve, i, &tangent, o));
                }
            }
        }
    }
    return most;
}

/* Narrows the side of dot `i` that faces a span which is abreast of it. */
static void thin_beside(const spacing *s, const npr_curve *curve, int32_t i, const npr_dot *tangent,
                        const npr_span *span) {
    const npr_dot *dot = (const npr_dot *)s->curves->dots.items + i;
    beside b = seen_from(dot, tangent, span);
    if (b.parallel == 0 || npr_is_own_stretch(&s->grid, curve, i, span, b.gap)) {
        return;
    }
    float width = span->width * kept_of(s, span);
    float fitting = 2 * inked_share * b.gap / (dot->width + width + 1e-6F);
    float solid = npr_lesser(2.5F * width / (dot->width + 1e-6F), 1);
    float *side = b.is_left ? &s->rooms[i].left : &s->rooms[i].right;
    *side = npr_lesser(*side, 1 - b.parallel * solid * (1 - fitting));
}

static void thin(const spacing *s, const npr_curve *curve, int32_t i) {
    const npr_dot *dot = (const npr_dot *)s->curves->dots.items + i;
    npr_dot tangent = tangent_at(s->curves->dots.items, curve, i);
    float reach = (dot->width + s->widest) / (2 * inked_share);
    npr_window window = npr_window_round(&s->grid, dot, npr_lesser(reach, longest_reach));
    for (int row = window.top; row <= window.bottom; row++) {
        for (int column = window.left; column <= window.right; column++) {
            const npr_span *end = NULL;
            for (const npr_span *o = drawn_in(s, row, column, &end); o < end; o++) {
                if (is_abreast(dot, o, (dot->width + o->width) / (2 * inked_share))) {
                    thin_beside(s, curve, i, &tangent, o);
                }
            }
        }
    }
}

typedef struct {
    int layer;
    float rank;
    int32_t number;
} claim;

static int compare_claims(const void *first, const void *second) {
    const claim *a = first;
    const claim *b = second;
    return a->layer != b->layer ? a->layer - b->layer
           : a->rank != b->rank ? (a->rank < b->rank) - (a->rank > b->rank)
                                : a->number - b->number;
}

static float widest_of(const npr_curves *curves) {
    float widest = 0;
    for (size_t i = 0; i < curves->dots.count; i++) {
        widest = npr_greater(widest, ((const npr_dot *)curves->dots.items)[i].width);
    }
    return widest;
}

static float reach_of(const npr_curves *curves, float widest) {
    float reach = widest / inked_share;
    for (size_t c = 0; c < curves->curves.count; c++) {
        reach = npr_greater(reach, ((const npr_curve *)curves->curves.items)[c].merging);
    }
    return npr_lesser(npr_greater(reach, 2), longest_reach);
}

/* Levels the peaks that are only a few dots long, which would print as beads. */
static void level_peaks(float *values, int32_t count, size_t stride, float *scratch) {
    enum { RADIUS = 2 };
    for (int32_t i = 0; i < count; i++) {
        scratch[i] = values[(size_t)i * stride];
        for (int32_t k = i < RADIUS ? 0 : i - RADIUS; k <= i + RADIUS && k < count; k++) {
            scratch[i] = npr_lesser(scratch[i], values[(size_t)k * stride]);
        }
    }
    for (int32_t i = 0; i < count; i++) {
        float most = 0;
        for (int32_t k = i < RADIUS ? 0 : i - RADIUS; k <= i + RADIUS && k < count; k++) {
            most = npr_greater(most, scratch[k]);
        }
        values[(size_t)i * stride] = most;
    }
}

/* Two lines that meet must touch, however sharp the angle. The last few dots before a joint
 * therefore keep as much as the dot before them. `values` is one field of the curve's rooms. */
static void hold_joints(const npr_room *rooms, int32_t count, float *values) {
    int32_t held = count / 2 < DOTS_IN_A_JOINT ? count / 2 : DOTS_IN_A_JOINT;
    for (int32_t i = held - 1; i >= 0; i--) {
        float *early = values + (size_t)i * room_stride;
        float *late = values + (size_t)(count - 1 - i) * room_stride;
        if (rooms[0].joined > 0) {
            *early = npr_greater(*early, early[room_stride]);
        }
        if (rooms[count - 1].joined > 0) {
            *late = npr_greater(*late, *(late - room_stride));
        }
    }
}

static void thin_some(void *shared, int32_t index) {
    const spacing *s = shared;
    const npr_curve *all = s->curves->curves.items;
    const npr_dot *dots = s->curves->dots.items;
    size_t first = (size_t)index * CURVES_IN_A_TASK;
    for (size_t c = first; c < first + CURVES_IN_A_TASK && c < s->curves->curves.count; c++) {
        for (int32_t i = all[c].first; i < all[c].first + all[c].count; i++) {
            if (dots[i].width * s->rooms[i].kept > 0) {
                thin(s, &all[c], i);
            }
        }
    }
}

static void thin_all(spacing *s, float *scratch) {
    const npr_curve *all = s->curves->curves.items;
    npr_parallel_for((int32_t)(s->curves->curves.count / CURVES_IN_A_TASK + 1), thin_some, s);
    for (const npr_curve *c = all; c < all + s->curves->curves.count; c++) {
        npr_room *rooms = &s->rooms[c->first];
        float *sides[] = {&rooms->left, &rooms->right};
        for (int side = 0; side < 2; side++) {
            hold_joints(rooms, c->count, sides[side]);
            level_peaks(sides[side], c->count, room_stride, scratch);
            npr_blur_along(sides[side], c->count, room_stride, 2, scratch);
        }
    }
}

/* Gives a curve what room the earlier ones have left. */
static void claim_room(spacing *s, int32_t number, bool thins, float *scratch) {
    const npr_curve *curve = (const npr_curve *)s->curves->curves.items + number;
    const npr_dot *dots = s->curves->dots.items;
    for (int32_t i = curve->first; i < curve->first + curve->count; i++) {
        bool may_merge = dots[i].width > 0 && curve->merging > 0;
        s->rooms[i] = (npr_room){1, 1, may_merge ? 1 - merged(s, curve, i) : 1, 0};
        if (i > curve->first) {
            add_if_drawn(s, number, i - 1);
        }
        if (thins && (i == curve->first || i == curve->first + curve->count - 1)) {
            s->rooms[i].joined = npr_touches(s->curves, &s->grid, curve, i, touching, curve->layer);
        }
    }
    if (thins) {
        npr_room *rooms = &s->rooms[curve->first];
        hold_joints(rooms, curve->count, &rooms->kept);
        level_peaks(&rooms->kept, curve->count, room_stride, scratch);
    }
}

bool npr_find_room(const npr_curves *curves, float unit, npr_room *rooms) {
    bool thins = unit > 0;
    npr_arena arena = {0};
    size_t count = curves->curves.count;
    const npr_curve *all = curves->curves.items;
    spacing s = {
        .curves = curves, .drawn = NPR_NEW(&arena, npr_span, curves->dots.count), .rooms = rooms};
    s.widest = thins ? widest_of(curves) : 0;
    claim *order = NPR_NEW(&arena, claim, count);
    float *scratch = NPR_NEW(&arena, float, curves->dots.count);
    if (s.drawn && order && scratch &&
        (thins ? npr_find_neighbours : npr_lay_out_cells)(curves, reach_of(curves, s.widest),
                                                          &arena, &s.grid)) {
        s.drawn_counts = NPR_NEW(&arena, int32_t, (size_t)s.grid.columns *(size_t)s.grid.rows);
    }
    bool done = s.drawn_counts != NULL;
    if (done) {
        for (size_t c = 0; c < count; c++) {
            order[c] = (claim){all[c].layer, all[c].rank, (int32_t)c};
        }
        qsort(order, count, sizeof *order, compare_claims);
        for (size_t c = 0; c < count; c++) {
            claim_room(&s, order[c].number, thins, scratch);
        }
        if (thins) {
            thin_all(&s, scratch);
            done = npr_thin_crowds(curves, unit, rooms);
        }
    }
    npr_arena_free(&arena);
    return done;
}
