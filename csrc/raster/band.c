/* Fills a band of rows. Opaque faces first compete for samples by depth alone, four at a time and
 * without branches; only the winners' attributes are then worked out. Faces that cut out or blend
 * need their colour to decide, so they follow one sample at a time. */
#include "raster/attributes.h"

#include <stdlib.h>

enum { LANES = 4, WIDEST_BOX = 24 }; /* in wider boxes each row is first cut to the face */

/* Of two faces in one plane the first stays, so they do not flicker. */
static const float coplanar = 1 - 1e-6F;

typedef struct {
    npr_raster raster; /* copies, which the compiler knows that stores to targets cannot change */
    npr_raster_targets to;
    int top, bottom;
    size_t stride;
    double *depths;
    int64_t *winners; /* entry + 1, or 0 */
} band;

/* A face that won samples. Its weights at (x, y) are base + across (x - x0) + down (y - y0). */
typedef struct {
    float4 base, across, down;
    float x0, y0;
    attributes from;
} winner;

NPR_INLINE npr_box box_in_band(const npr_stage *stage, const band *b, const triangle *t) {
    npr_box box = npr_face_box(&b->raster, stage->spots[t->vertices[0]],
                               stage->spots[t->vertices[1]], stage->spots[t->vertices[2]]);
    box.top = box.top > b->top ? box.top : b->top;
    box.bottom = box.bottom < b->bottom ? box.bottom : b->bottom;
    return box;
}

/* Gives each weight's part that is constant along a row, and narrows the box to that row's span. */
NPR_INLINE npr_box start_row(const npr_raster *r, const triangle *t, npr_box box, int row,
                             double *rest) {
    bool wide = box.right - box.left > WIDEST_BOX;
    for (int i = 0; i < 3; i++) {
        rest[i] = t->b[i] * (r->origin + row * r->step) + t->c[i];
    }
    for (int i = 0; wide && i < 3; i++) {
        double crossing = (-rest[i] / t->a[i] - r->origin) / r->step;
        if (t->a[i] > 0 && crossing > box.left) {
            box.left = crossing < box.right + 1 ? (int)crossing : box.right + 1;
        } else if (t->a[i] < 0 && crossing + 1 < box.right) {
            box.right = crossing > -1 ? (int)(crossing + 1) : -1;
        }
    }
    return box;
}

NPR_INLINE void compete(const band *b, const triangle *t, npr_box box, int64_t name) {
    const npr_raster *r = &b->raster;
    for (int row = box.top; row <= box.bottom; row++) {
        double rest[3];
        npr_box span = start_row(r, t, box, row, rest);
        /* Aligned groups let a load take its value from an earlier store still in flight. */
        for (int column = span.left & -LANES; column <= span.right; column += LANES) {
            double4 x = r->origin + (column + (double4){0, 1, 2, 3}) * r->step;
            double4 w0 = t->a[0] * x + rest[0];
            double4 w1 = t->a[1] * x + rest[1];
            double4 w2 = t->a[2] * x + rest[2];
            double4 depth = (w0 * (double)t->depths[0] + w1 * (double)t->depths[1] +
                             w2 * (double)t->depths[2]) /
                            (w0 + w1 + w2);
            size_t at = (size_t)(row - b->top) * b->stride + (size_t)column;
            double4 *old = (double4 *)(b->depths + at);
            long4 *owner = (long4 *)(b->winners + at);
            long4 wins = (w0 > t->least[0]) & (w1 > t->least[1]) & (w2 > t->least[2]) &
                         (depth >= r->nearest) & (depth < *old * (double)coplanar);
            *old = (double4)(((long4)depth & wins) | ((long4)*old & ~wins));
            *owner = (name & wins) | (*owner & ~wins);
        }
    }
}

NPR_INLINE void prepare_winner(const npr_stage *stage, const band *b, npr_entry entry, winner *w) {
    const npr_raster *r = &b->raster;
    triangle t = {0};
    set_up(stage, entry, &t);
    /* Measuring from near the face keeps the precision that floats have. */
    const float *corner = stage->projected + 4 * (size_t)t.vertices[0];
    float inverse = corner[2] > 0 ? 1 / corner[2] : 0;
    float reach = 16384; /* the largest page */
    w->x0 = (float)(int)npr_least(npr_most(corner[0] * inverse, 0), reach);
    w->y0 = (float)(int)npr_least(npr_most(corner[1] * inverse, 0), reach);
    w->base = w->across = w->down = (float4){0};
    for (int i = 0; i < 3; i++) {
        w->base[i] = (float)(t.a[i] * w->x0 + (t.b[i] * w->y0 + t.c[i]));
        w->across[i] = (float)t.a[i];
        w->down[i] = (float)t.b[i];
    }
    load_shape(r, &t, &w->from);
    if (b->to.albedo) {
        load_paint(r, &t, &w->from);
    }
}

NPR_INLINE void resolve_row(const band *b, int row, const winner *winners, const int32_t *places) {
    const npr_raster *r = &b->raster;
    const npr_raster_targets *to = &b->to;
    int between = r->step < 1; /* every other sample lies between pixel centres */
    bool centre_row = (row & between) == between;
    size_t from = (size_t)(row - b->top) * b->stride;
    size_t at = (size_t)row * (size_t)r->width;
    float y = (float)(r->origin + row * r->step);
    float origin = (float)r->origin;
    float step = (float)r->step;
    memset(to->lift + at, 0, (size_t)r->width);
    if (to->albedo) {
        memset(to->albedo + 4 * at, 0, 4 * (size_t)r->width);
    }
    for (int column = 0; column < r->width; column++, from++, at++) {
        if (!b->winners[from]) {
            float4_store(to->surface + 4 * at, (float4){0});
            continue;
        }
        const winner *w = &winners[places[b->winners[from]]];
        float4 weights =
            w->base + w->across * (origin + (float)column * step - w->x0) + w->down * (y - w->y0);
        float scale = 1 / (weights[0] + weights[1] + weights[2]);
        weights *= scale;
        float4_store(to->surface + 4 * at, shape(&w->from, weights, (float)b->depths[from]));
        if (centre_row && (column & between) == between) {
            to->lift[at] = lift(&w->from, weights);
        }
        if (to->albedo) {
            store_color(to->albedo + 4 * at, paint(&w->from, weights, scale), false);
        }
    }
}

NPR_INLINE bool resolve(const npr_stage *stage, const band *b, const npr_entry *entries,
                        size_t count) {
    int32_t *places = calloc(count + 1, sizeof *places); /* among the winners, by entry + 1 */
    if (!places) {
        return false;
    }
    for (size_t i = 0; count && i < (size_t)(b->bottom - b->top + 1) * b->stride; i++) {
        places[b->winners[i]] = 1;
    }
    size_t won = 0;
    for (size_t i = 1; i <= count; i++) {
        won += (size_t)places[i];
    }
    winner *winners = malloc((won + 1) * sizeof *winners);
    if (winners) {
        int32_t place = 0;
        for (size_t i = 1; i <= count; i++) {
            if (places[i]) {
                prepare_winner(stage, b, entries[i - 1], &winners[place]);
                places[i] = place++;
            }
        }
        for (int row = b->top; row <= b->bottom; row++) {
            resolve_row(b, row, winners, places);
        }
    }
    bool done = winners != NULL;
    free(places);
    free(winners);
    return done;
}

NPR_INLINE void store_shadow(const band *b) {
    for (int row = b->top; row <= b->bottom; row++) {
        const double *from = b->depths + (size_t)(row - b->top) * b->stride;
        float *to = b->to.shadow_depth + (size_t)row * (size_t)b->raster.width;
        for (int column = 0; column < b->raster.width; column++) {
            to[column] = npr_least((float)from[column], 1);
        }
    }
}

NPR_INLINE void paint_sample(const band *b, const triangle *t, const attributes *from, size_t at,
                             float4 weights) {
    const npr_raster_targets *to = &b->to;
    float scale = 1 / (weights[0] + weights[1] + weights[2]);
    weights *= scale;
    float depth = dot3(t->depths, weights);
    float old = to->surface ? to->surface[4 * at] : to->shadow_depth[at];
    float limit = t->batch->blend ? old / coplanar : old * coplanar;
    if (!(depth >= b->raster.nearest && (depth < limit || (to->surface && old == 0)))) {
        return;
    }
    float4 color = paint(from, weights, scale);
    if (color[3] < t->batch->alpha_low || color[3] >= t->batch->alpha_high) {
        return;
    }
    if (to->albedo) {
        store_color(to->albedo + 4 * at, color, t->batch->blend);
    }
    if (!to->surface) {
        to->shadow_depth[at] = depth;
    } else if (t->batch->solid) {
        float4_store(to->surface + 4 * at, shape(from, weights, depth));
        to->lift[at] = lift(from, weights);
    }
}

NPR_INLINE void paint_face(const band *b, const triangle *t, npr_box box) {
    const npr_raster *r = &b->raster;
    attributes from = {0};
    load_paint(r, t, &from);
    load_shape(r, t, &from);
    for (int row = box.top; row <= box.bottom; row++) {
        double rest[3];
        npr_box span = start_row(r, t, box, row, rest);
        for (int column = span.left; column <= span.right; column++) {
            double x = r->origin + column * r->step;
            double w[3] = {t->a[0] * x + rest[0], t->a[1] * x + rest[1], t->a[2] * x + rest[2]};
            if ((w[0] > t->least[0]) & (w[1] > t->least[1]) & (w[2] > t->least[2])) {
                paint_sample(b, t, &from, (size_t)row * (size_t)r->width + (size_t)column,
                             (float4){(float)w[0], (float)w[1], (float)w[2], 0});
            }
        }
    }
}

NPR_DISPATCHED static bool fill(const npr_stage *stage, band b, const npr_entry *entries,
                                size_t count) {
    for (size_t i = 0; i < NPR_BAND_ROWS * b.stride; i++) {
        b.depths[i] = INFINITY;
        b.winners[i] = 0;
    }
    triangle t;
    size_t opaque = 0;
    for (; opaque < count; opaque++) {
        const npr_raster_batch *batch = &b.raster.batches[entries[opaque].batch];
        if (batch->blend || batch->alpha_low > 0) {
            break;
        }
        if (set_up(stage, entries[opaque], &t)) {
            compete(&b, &t, box_in_band(stage, &b, &t), (int64_t)opaque + 1);
        }
    }
    if (!b.to.surface) {
        store_shadow(&b);
    } else if (!resolve(stage, &b, entries, opaque)) {
        return false;
    }
    for (size_t i = opaque; i < count; i++) {
        if (set_up(stage, entries[i], &t)) {
            paint_face(&b, &t, box_in_band(stage, &b, &t));
        }
    }
    return true;
}

bool npr_draw_band(const npr_stage *stage, int index, const npr_entry *entries, size_t count) {
    band b = {.raster = *stage->raster, .to = stage->targets, .top = index * NPR_BAND_ROWS};
    b.bottom =
        (b.top + NPR_BAND_ROWS < b.raster.height ? b.top + NPR_BAND_ROWS : b.raster.height) - 1;
    b.stride = ((size_t)b.raster.width + LANES - 1) / LANES * LANES;
    b.depths = aligned_alloc(sizeof(double4), NPR_BAND_ROWS * b.stride * sizeof *b.depths);
    b.winners = aligned_alloc(sizeof(long4), NPR_BAND_ROWS * b.stride * sizeof *b.winners);
    bool done = b.depths && b.winners && fill(stage, b, entries, count);
    free(b.depths);
    free(b.winners);
    return done;
}
