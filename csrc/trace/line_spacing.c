/* Keeps close lines from running into a blot. A line that doubles an earlier one gives way to it,
 * and the rest are thinned until paper shows between them. Both are gradual, so that lines do not
 * pop as they move. */
#include "parallel.h"
#include "simd.h"
#include "trace/neighbours.h"

enum { CURVES_IN_A_TASK = 8, FEW_DOTS = 2000, DOTS_IN_A_JOINT = 5, LANES = 4 };
static const float inked_share = 0.55F; /* of the way from one line to the next, at most */
static const float longest_reach = 24;  /* pixels; wider lines are left to overlap */
static const float touching = 2.2F;     /* pixels */
static const float crossing_cosine = 0.72F, parallel_cosine = 0.92F;
static const float whole_merge = 0.65F; /* the share of `merging` within which nothing is left */
static const size_t spacing_stride = sizeof(npr_spacing) / sizeof(float);

typedef struct {
    const npr_curves *curves;
    npr_neighbours grid;
    /* The spans that have been given room so far, by cell as in the grid, and how many each cell
     * has. Where lines are dense most give way, so this is far less to search than the grid. */
    npr_span *drawn;
    int32_t *drawn_counts;
    npr_spacing *spacings;
    bool is_by_span; /* a spacing is that of the span from its dot, and not the dot's own */
    bool thins;
    float widest; /* of the dots, if they are to be thinned */
} spacer;

/* A point of a curve at which spacing is measured. */
typedef struct {
    const npr_curve *curve;
    npr_dot dot;
    float along_x, along_y, walked; /* as in npr_span */
} site;

/* A span as seen from a site. */
typedef struct {
    float gap;      /* across the span */
    float parallel; /* 0..1 */
    bool is_left;
} beside;

static inline site site_of_dot(const spacer *s, const npr_curve *curve, int32_t i) {
    const npr_dot *dots = s->curves->dots.items;
    const npr_dot *before = &dots[i - (i > curve->first)];
    const npr_dot *after = &dots[i + (i + 1 < curve->first + curve->count)];
    float length = npr_apart(before, after) + 1e-9F;
    return (site){curve, dots[i], (after->x - before->x) / length, (after->y - before->y) / length,
                  s->grid.walked[i]};
}

/* A bit for each of the next LANES spans before `end` that passes a dot within its `reach`. Most do
 * not, and a branch for each would often be mispredicted. */
NPR_INLINE unsigned which_are_abreast(const npr_dot *dot, const npr_span *spans,
                                      const npr_span *end, float4 reach) {
    float4 own[LANES]; /* x, y, along_x and along_y */
    for (int i = 0; i < LANES; i++) {
        own[i] = float4_load((const float *)&spans[i]);
    }
    float4_transpose(own);
    float4 half_length = {spans[0].half_length, spans[1].half_length, spans[2].half_length,
                          spans[3].half_length};
    float4 x = own[0] - dot->x;
    float4 y = own[1] - dot->y;
    float4 gap = float4_abs(x * own[3] - y * own[2]);
    float4 along = float4_abs(x * own[2] + y * own[3]);
    return int4_bits((gap < reach) & (along < half_length + 0.01F + 0.25F * gap) &
                     ((int4){0, 1, 2, 3} < (int32_t)(end - spans)));
}

/* A site's own line going on is no neighbour, so it counts as crossing. */
static inline beside seen_from(const spacer *s, const site *at, const npr_span *span) {
    float x = span->x - at->dot.x;
    float y = span->y - at->dot.y;
    float gap = fabsf(x * span->along_y - y * span->along_x);
    float cosine = fabsf(at->along_x * span->along_x + at->along_y * span->along_y);
    bool is_own = npr_is_own_stretch(&s->grid, at->curve, at->walked, span, gap);
    return (beside){gap, is_own ? 0 : npr_ramp(crossing_cosine, parallel_cosine, cosine),
                    x * at->along_y - y * at->along_x > 0};
}

/* Of the span from dot `i`. */
static inline float kept_of(const spacer *s, int32_t i) {
    return npr_greater(s->spacings[i].kept, s->spacings[i + !s->is_by_span].kept);
}

static void add_if_drawn(spacer *s, int32_t number, int32_t i) {
    const npr_dot *dots = s->curves->dots.items;
    int cell = npr_cell_of(&s->grid, &dots[i]);
    if (cell >= 0 && kept_of(s, i) > 0) {
        s->drawn[s->grid.starts[cell] + s->drawn_counts[cell]++] =
            npr_span_from(&s->grid, dots, i, number);
    }
}

static inline const npr_span *drawn_in(const spacer *s, int row, int column, const npr_span **end) {
    size_t cell = (size_t)row * (size_t)s->grid.columns + (size_t)column;
    const npr_span *first = s->drawn + s->grid.starts[cell];
    *end = first + s->drawn_counts[cell];
    return first;
}

/* How much of a site gives way to a span that is abreast of it. */
static inline float merged_into(const spacer *s, const site *at, const npr_span *span) {
    beside b = seen_from(s, at, span);
    if (b.parallel == 0) {
        return 0;
    }
    float near = npr_ramp(at->curve->merging, whole_merge * at->curve->merging, b.gap);
    float solid = npr_lesser(2 * span->width / (at->dot.width + 1e-6F), 1);
    return b.parallel * near * solid * kept_of(s, span->dot);
}

/* The share of a site that gives way to the spans drawn so far. */
static float merged(const spacer *s, const site *at) {
    float merging = at->curve->merging;
    if (!(at->dot.width > 0 && merging > 0)) {
        return 0;
    }
    float most = 0;
    npr_window window = npr_window_round(&s->grid, &at->dot, npr_lesser(merging, longest_reach));
    for (int row = window.top; row <= window.bottom; row++) {
        for (int column = window.left; column <= window.right; column++) {
            const npr_span *end = NULL;
            for (const npr_span *o = drawn_in(s, row, column, &end); o < end; o += LANES) {
                unsigned lanes = which_are_abreast(&at->dot, o, end, (float4){0} + merging);
                for (; lanes; lanes &= lanes - 1) {
                    most = npr_greater(most, merged_into(s, at, o + __builtin_ctz(lanes)));
                }
                if (most >= 1) {
                    return most;
                }
            }
        }
    }
    return most;
}

/* Narrows the side of a site's spacing that faces a span which is abreast of it. */
static inline void thin_beside(const spacer *s, const site *at, const npr_span *span,
                               npr_spacing *spacing) {
    beside b = seen_from(s, at, span);
    if (b.parallel == 0) {
        return;
    }
    float width = span->width * kept_of(s, span->dot);
    float fitting = 2 * inked_share * b.gap / (at->dot.width + width + 1e-6F);
    float solid = npr_lesser(2.5F * width / (at->dot.width + 1e-6F), 1);
    float *side = b.is_left ? &spacing->left : &spacing->right;
    *side = npr_lesser(*side, 1 - b.parallel * solid * (1 - fitting));
}

static void thin(const spacer *s, const npr_curve *curve, int32_t i) {
    site at = site_of_dot(s, curve, i);
    float reach = (at.dot.width + s->widest) / (2 * inked_share);
    npr_window window = npr_window_round(&s->grid, &at.dot, npr_lesser(reach, longest_reach));
    for (int row = window.top; row <= window.bottom; row++) {
        for (int column = window.left; column <= window.right; column++) {
            const npr_span *end = NULL;
            for (const npr_span *o = drawn_in(s, row, column, &end); o < end; o += LANES) {
                float4 widths = {o[0].width, o[1].width, o[2].width, o[3].width};
                unsigned lanes =
                    which_are_abreast(&at.dot, o, end, (at.dot.width + widths) / (2 * inked_share));
                for (; lanes; lanes &= lanes - 1) {
                    thin_beside(s, &at, o + __builtin_ctz(lanes), &s->spacings[i]);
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
 * therefore keep as much as the dot before them. `values` is one field of the curve's spacings. */
static void hold_joints(const npr_spacing *spacings, int32_t count, float *values) {
    int32_t held = count / 2 < DOTS_IN_A_JOINT ? count / 2 : DOTS_IN_A_JOINT;
    for (int32_t i = held - 1; i >= 0; i--) {
        float *early = values + (size_t)i * spacing_stride;
        float *late = values + (size_t)(count - 1 - i) * spacing_stride;
        if (spacings[0].joined > 0) {
            *early = npr_greater(*early, early[spacing_stride]);
        }
        if (spacings[count - 1].joined > 0) {
            *late = npr_greater(*late, *(late - spacing_stride));
        }
    }
}

static void thin_some(void *shared, int32_t index) {
    const spacer *s = shared;
    const npr_curve *all = s->curves->curves.items;
    const npr_dot *dots = s->curves->dots.items;
    size_t first = (size_t)index * CURVES_IN_A_TASK;
    for (size_t c = first; c < first + CURVES_IN_A_TASK && c < s->curves->curves.count; c++) {
        for (int32_t i = all[c].first; i < all[c].first + all[c].count; i++) {
            if (dots[i].width * s->spacings[i].kept > 0) {
                thin(s, &all[c], i);
            }
        }
    }
}

static void thin_all(spacer *s, float *scratch) {
    const npr_curve *all = s->curves->curves.items;
    npr_parallel_if(s->curves->dots.count > FEW_DOTS,
                    (int32_t)(s->curves->curves.count / CURVES_IN_A_TASK + 1), thin_some, s);
    for (const npr_curve *c = all; c < all + s->curves->curves.count; c++) {
        npr_spacing *spacings = &s->spacings[c->first];
        float *sides[] = {&spacings->left, &spacings->right};
        for (int side = 0; side < 2; side++) {
            hold_joints(spacings, c->count, sides[side]);
            level_peaks(sides[side], c->count, spacing_stride, scratch);
            npr_blur_along(sides[side], c->count, spacing_stride, 2, scratch);
        }
    }
}

/* Gives each span of a curve what room the earlier ones have left. */
static void claim_by_span(spacer *s, int32_t number) {
    const npr_curve *curve = (const npr_curve *)s->curves->curves.items + number;
    int32_t last = curve->first + curve->count - 1;
    for (int32_t i = curve->first; i < last; i++) {
        npr_span span = npr_span_from(&s->grid, s->curves->dots.items, i, number);
        site middle = {
            curve, {span.x, span.y, span.width, 0}, span.along_x, span.along_y, span.walked};
        s->spacings[i] = (npr_spacing){1, 1, 1 - merged(s, &middle), 0};
        add_if_drawn(s, number, i);
    }
    s->spacings[last] = (npr_spacing){1, 1, 1, 0};
}

/* The same for each dot. */
static void claim_by_dot(spacer *s, int32_t number, float *scratch) {
    const npr_curve *curve = (const npr_curve *)s->curves->curves.items + number;
    for (int32_t i = curve->first; i < curve->first + curve->count; i++) {
        site at = site_of_dot(s, curve, i);
        s->spacings[i] = (npr_spacing){1, 1, 1 - merged(s, &at), 0};
        if (i > curve->first) {
            add_if_drawn(s, number, i - 1);
        }
        if (s->thins && (i == curve->first || i == curve->first + curve->count - 1)) {
            s->spacings[i].joined =
                npr_touches(s->curves, &s->grid, curve, i, touching, curve->layer);
        }
    }
    if (s->thins) {
        npr_spacing *spacings = &s->spacings[curve->first];
        hold_joints(spacings, curve->count, &spacings->kept);
        level_peaks(&spacings->kept, curve->count, spacing_stride, scratch);
    }
}

static bool share_out(const npr_curves *curves, float unit, bool is_by_span,
                      npr_spacing *spacings) {
    bool thins = unit > 0;
    npr_arena arena = {0};
    size_t count = curves->curves.count;
    const npr_curve *all = curves->curves.items;
    spacer s = {.curves = curves,
                .drawn = NPR_NEW(&arena, npr_span, curves->dots.count + LANES),
                .spacings = spacings,
                .is_by_span = is_by_span,
                .thins = thins};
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
            if (is_by_span) {
                claim_by_span(&s, order[c].number);
            } else {
                claim_by_dot(&s, order[c].number, scratch);
            }
        }
        if (thins) {
            thin_all(&s, scratch);
            done = npr_thin_crowds(curves, unit, spacings);
        }
    }
    npr_arena_free(&arena);
    return done;
}

bool npr_find_spacing(const npr_curves *curves, float unit, npr_spacing *spacings) {
    return share_out(curves, unit, false, spacings);
}

bool npr_find_doubles(const npr_curves *curves, npr_spacing *spacings) {
    return share_out(curves, 0, true, spacings);
}
