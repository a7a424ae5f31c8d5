/* What is thinner than a pixel falls between the samples here and there, and would be drawn as
 * dots. So each thin face follows its longest side, and takes the nearest sample wherever it would
 * be missed. It may be a *wire*, well in front of the samples on both sides. Or it may be a
 * *strip*, such as a seam or the side of a low step, which lies among them but is unlike both.
 * shaders/frame/wires.geom does the same through OpenGL. */
#include "raster/triangle.h"

typedef struct {
    const npr_band *band;
    int top, bottom; /* the rows that the band has, ends included */
    face own;
    spine spine;
    bool is_measured; /* whether the rest is set */
    bool is_strip;
    float4 normal;
    float leaning; /* how far it faces across the spine, toward later rows or columns */
} walk;

/* `at` is a column and a row. */
NPR_INLINE float depth_at(const walk *w, const int *at) {
    return npr_block_at(w->band, at[0], at[1])->depths[npr_lane_at(w->band, at[0], at[1])];
}

/* For a sample that some face owns. */
NPR_INLINE bool is_unlike(const walk *w, const int *at) {
    const npr_band *b = w->band;
    const float *positions = b->stage.raster.positions;
    int32_t owner = npr_block_at(b, at[0], at[1])->owners[npr_lane_at(b, at[0], at[1])];
    const int32_t *other = b->entries[owner - 1].vertices;
    return positions[4 * (size_t)other[0] + 3] != positions[4 * (size_t)w->own.vertices[0] + 3] ||
           dot3(w->normal, flat_normal(positions, other)) < NPR_LIKE_STRIP;
}

/* `share` is of the way along the spine, on the page. */
NPR_INLINE float depth_on_spine(const walk *w, float share) {
    const float *from = w->own.corners[w->spine.ends[0]];
    const float *to = w->own.corners[w->spine.ends[1]];
    float behind = share / to[2];
    return from[3] + (to[3] - from[3]) * behind / ((1 - share) / from[2] + behind);
}

NPR_INLINE float pixel_width(const npr_raster *r, float depth) {
    return r->pixel_pitch * (r->orthographic ? 1 : depth);
}

/* A deeper face may be a hidden one that only touches the surface. */
NPR_INLINE bool may_be_strip(const walk *w) {
    const spine *s = &w->spine;
    const float *third = w->own.corners[3 - s->ends[0] - s->ends[1]];
    const int across = 1 - s->axis;
    float share = (third[s->axis] / third[2] - s->start[s->axis]) / s->way[s->axis];
    float wide = fabsf(third[across] / third[2] - s->start[across] - share * s->way[across]);
    float deep = fabsf(depth_on_spine(w, share) - third[3]);
    return wide > NPR_THINNEST_STRIP &&
           deep < NPR_STRIP_DEPTH * pixel_width(&w->band->stage.raster, third[3]);
}

/* Most thin faces are plainly hidden, so this waits until it is needed. */
NPR_INLINE void measure(walk *w) {
    const npr_raster *r = &w->band->stage.raster;
    const int across = 1 - w->spine.axis;
    w->is_measured = true;
    w->is_strip = may_be_strip(w);
    w->normal = flat_normal(r->positions, w->own.vertices);
    w->leaning =
        dot3(w->normal, (float4){r->turn[0][across], r->turn[1][across], r->turn[2][across], 0});
    w->leaning *= w->own.front == (across == 0) ? 1 : -1; /* rows run down, and view space up */
}

/* Whether the face is missed at `depth`, between two samples. */
NPR_INLINE bool is_missed(walk *w, float depth, const int (*sides)[2]) {
    float pixel = pixel_width(&w->band->stage.raster, depth);
    float a = depth_at(w, sides[0]) - depth;
    float b = depth_at(w, sides[1]) - depth;
    if (npr_least(a, b) > NPR_STRIP_DEPTH * pixel) {
        return true;
    }
    if (!(fabsf(a - b) < NPR_STRIP_DEPTH * pixel && npr_most(a, b) > -NPR_SUNKEN_STRIP * pixel)) {
        return false;
    }
    if (!w->is_measured) {
        measure(w);
    }
    /* The side of a step faces the lower level. A face that does not is hidden under the upper. */
    int across = 1 - w->spine.axis;
    bool faces_lower = (b - a) * (float)(sides[1][across] - sides[0][across]) * w->leaning > 0;
    float shown = faces_lower ? npr_most(a, b) : npr_least(a, b);
    return w->is_strip && shown > -NPR_SUNKEN_STRIP * pixel && is_unlike(w, sides[0]) &&
           is_unlike(w, sides[1]);
}

static void follow(walk *w, int32_t index) {
    const npr_band *b = w->band;
    npr_entry *entry = &b->entries[index];
    const spine s = w->spine = spine_of(&w->own);
    w->is_measured = false;
    const int along = s.axis;
    const int across = 1 - along;
    const int first[2] = {entry->box.left, npr_greater(entry->box.top, w->top)};
    const int last[2] = {entry->box.right, npr_lesser(entry->box.bottom, w->bottom)};
    for (int step = first[along]; step <= last[along]; step++) {
        float share = ((float)step + 0.5F - s.start[along]) / s.way[along];
        float aside = s.start[across] + share * s.way[across];
        if (!(share >= 0 && share <= 1 && aside >= (float)first[across] &&
              aside < (float)last[across] + 1)) {
            continue;
        }
        int sides[2][2] = {{step, step}, {step, step}}; /* the nearer first */
        sides[0][across] = (int)aside;
        int other = (int)aside + (aside - (float)(int)aside < 0.5F ? -1 : 1);
        sides[1][across] = npr_lesser(npr_greater(other, first[across]), last[across]);
        float depth = depth_on_spine(w, share);
        if (depth >= b->stage.raster.nearest && is_missed(w, depth, (const int (*)[2])sides)) {
            npr_block *block = npr_block_at(b, sides[0][0], sides[0][1]);
            int lane = npr_lane_at(b, sides[0][0], sides[0][1]);
            block->depths[lane] = depth;
            block->owners[lane] = index + 1;
            entry->widened = true;
        }
    }
}

void npr_widen_wires(const npr_band *b, int32_t count) {
    walk w = {.band = b,
              .top = npr_greater(b->top - b->stage.halo, 0),
              .bottom = npr_lesser(b->bottom + b->stage.halo, b->stage.rows - 1)};
    for (int32_t i = 0; i < count; i++) {
        if (b->entries[i].thin && look_up(&b->stage, &b->entries[i], &w.own)) {
            follow(&w, i);
        }
    }
}
