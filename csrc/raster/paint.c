/* Colour: of the opaque faces that won samples, and of faces that cut out or blend. Those need
 * their colour to decide, so they go one sample at a time. */
#include "raster/triangle.h"

#include <stdlib.h>

typedef struct {
    planes weights;
    float4 tints[3], uvs[3];
    float4 uv_slopes, weight_slopes; /* of the weighted uv, and the weights' sum: x, x, y, y */
    const npr_texture *texture;
} paint;

NPR_INLINE void load_paint(const npr_raster *r, const npr_entry *entry, const face *f, paint *p) {
    p->texture = r->batches[entry->batch].texture;
    p->uv_slopes = p->weight_slopes = (float4){0};
    find_weights(f, &p->weights);
    for (int i = 0; i < 3; i++) {
        size_t v = (size_t)f->vertices[i];
        p->tints[i] = float4_load(r->tints + 4 * v);
        if (p->texture) {
            float across = p->weights.across[i];
            float down = p->weights.down[i];
            float4 slopes = {across, across, down, down};
            p->uvs[i] = (float4){r->uvs[2 * v], 1 - r->uvs[2 * v + 1], r->uvs[2 * v],
                                 1 - r->uvs[2 * v + 1]};
            p->uv_slopes += (p->uvs[i] - p->uvs[0]) * slopes;
            p->weight_slopes += slopes;
        }
    }
}

NPR_INLINE float4 color_at(const npr_stage *stage, const paint *p, int column, int row) {
    float4 weights = value_at(&p->weights, stage->origin + (float)column * stage->step,
                              stage->origin + (float)row * stage->step);
    float scale = 1 / (weights[0] + weights[1] + weights[2]);
    weights *= scale;
    float4 color = mix3(p->tints, weights);
    if (p->texture) {
        /* Detail suits samples half a pixel apart, whichever grid is being drawn. */
        float width = 0.5F * (float)p->texture->levels[0].width;
        float height = 0.5F * (float)p->texture->levels[0].height;
        float4 uv = mix3(p->uvs, weights);
        float4 step = (p->uv_slopes - (uv - p->uvs[0]) * p->weight_slopes) * scale *
                      (float4){width, height, width, height};
        step *= step;
        color *= npr_texture_sample(p->texture, uv[0], uv[1],
                                    npr_most(step[0] + step[1], step[2] + step[3]));
    }
    return color;
}

NPR_INLINE void store_color(const npr_stage *stage, int column, int row, float4 color, bool blend) {
    uint8_t *out = stage->to.albedo + 4 * ((size_t)row * (size_t)stage->columns + (size_t)column);
    uint8_t srgb[4] = {npr_to_srgb(color[0]), npr_to_srgb(color[1]), npr_to_srgb(color[2]), 255};
    for (int c = 0; blend && c < 4; c++) {
        srgb[c] = (uint8_t)((float)out[c] + (float)(srgb[c] - out[c]) * color[3] + 0.5F);
    }
    memcpy(out, srgb, sizeof srgb);
}

NPR_DISPATCHED static void paint_rows(const npr_band *shared, paint *paints) {
    const npr_band b = *shared;
    const npr_stage *stage = &b.stage;
    for (int32_t i = 0; i < b.count; i++) {
        if (b.places[i + 1]) {
            face f;
            look_up(stage, &b.entries[i], &f);
            load_paint(&stage->raster, &b.entries[i], &f, &paints[b.places[i + 1]]);
        }
    }
    size_t row_bytes = 4 * (size_t)stage->columns;
    for (int row = b.top; row <= b.bottom; row++) {
        memset(stage->to.albedo + (size_t)row * row_bytes, 0, row_bytes);
        for (int column = b.left; column < npr_lesser(b.right, stage->columns); column++) {
            int32_t owner = npr_block_at(&b, column, row)->owners[npr_lane_at(&b, column, row)];
            if (owner) {
                float4 color = color_at(stage, &paints[b.places[owner]], column, row);
                store_color(stage, column, row, color, false);
            }
        }
    }
}

bool npr_paint_owners(const npr_band *b) {
    paint *paints = malloc(((size_t)npr_number_owners(b) + 1) * sizeof *paints);
    bool done = paints != NULL;
    if (done) {
        paint_rows(b, paints);
    }
    free(paints);
    return done;
}

NPR_INLINE void paint_block(const npr_band *b, int32_t index, const paint *p, const hits *h,
                            int column, int row) {
    const npr_stage *stage = &b->stage;
    const npr_raster_batch *batch = &stage->raster.batches[b->entries[index].batch];
    npr_block *block = npr_block_at(b, column, row);
    float8 limit = block->depths * (batch->blend ? 2 - coplanar : coplanar);
    int8 seen = h->inside & (h->depths >= (float)stage->raster.nearest) & (h->depths < limit);
    for (unsigned lanes = int8_bits(&seen); lanes; lanes &= lanes - 1) {
        int lane = __builtin_ctz(lanes);
        int x = column + lane % 4;
        int y = row + lane / 4;
        float4 color = color_at(stage, p, x, y);
        if (color[3] < batch->alpha_low || color[3] >= batch->alpha_high) {
            continue;
        }
        if (stage->to.albedo && x < stage->columns && y >= b->top && y <= b->bottom) {
            store_color(stage, x, y, color, batch->blend);
        }
        if (batch->solid) {
            block->depths[lane] = h->depths[lane];
            block->owners[lane] = index + 1;
        }
    }
}

NPR_DISPATCHED static void paint_face(const npr_band *b, int32_t index) {
    const npr_entry *entry = &b->entries[index];
    face f;
    if (!look_up(&b->stage, entry, &f)) {
        return;
    }
    triangle t;
    slope s;
    paint p = {0};
    set_up(&f, &t);
    find_slope(&f, &s);
    load_paint(&b->stage.raster, entry, &f, &p);
    npr_box box = box_in_band(b, entry->box);
    for (int row = box.top; row <= box.bottom; row += 2) {
        npr_box span = entry->large ? span_of(&b->stage, &s, box, row) : box;
        for (int column = span.left; column <= span.right; column += 4) {
            float8 x;
            float8 y;
            hits h;
            place_block(&b->stage, column, row, &x, &y);
            hit(&t, entry->large ? &s : NULL, &x, &y, &h);
            paint_block(b, index, &p, &h, column, row);
        }
    }
}

/* Only static functions are dispatched: compilers differ in how they export the choice. */
void npr_paint_face(const npr_band *b, int32_t entry) {
    paint_face(b, entry);
}
