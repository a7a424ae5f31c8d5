/* Lookups of colour wait in a queue, and are done in a batch. A run of one face is too short for
 * that. */
#ifndef NPR_RASTER_LOOKUPS_H
#define NPR_RASTER_LOOKUPS_H

#include "raster/mapping.h"

/* The pixels between the samples that colours are filtered for. Labels must not change with the
 * grid, so only a fast picture's differ. */
NPR_INLINE float color_spacing(const npr_raster *r) {
    return r->pixel_pitch > 0 ? NPR_FAST_COLOR_SPACING : 0.5F;
}

/* The colour of a face that is a texture times one tint. */
typedef struct {
    mapping map;
    float4 tint;
    bool is_untinted;
} paint;

typedef struct {
    const paint *paint;
    uint8_t *out; /* for four bytes of opaque sRGB */
    float x, y;   /* on the page */
} lookup;

/* It starts zeroed, but for `spacing`. */
typedef struct {
    lookup waiting[NPR_BATCH_ROOM];
    int count;
    float spacing;
    npr_texel_batch batch;
} lookups;

NPR_INLINE void store_opaque(uint8_t *out, float4 color) {
    uint8_t srgb[4] = {npr_to_srgb(color[0]), npr_to_srgb(color[1]), npr_to_srgb(color[2]), 255};
    memcpy(out, srgb, sizeof srgb);
}

NPR_INLINE void add_four(const lookup *four, float spacing, npr_texel_batch *batch) {
    const mapping *maps[4] = {&four[0].paint->map, &four[1].paint->map, &four[2].paint->map,
                              &four[3].paint->map};
    add_to_batch(maps, (float4){four[0].x, four[1].x, four[2].x, four[3].x},
                 (float4){four[0].y, four[1].y, four[2].y, four[3].y}, spacing, batch);
}

/* Opaque bytes, or zero where the texels must be blended in linear light. */
NPR_INLINE int4 even_texels(const npr_texel_batch *batch, int first) {
    int4 texels = (int4){0} + (int32_t)0xFF000000;
#pragma GCC unroll 3
    for (int c = 0; c < 3; c++) {
        texels |= __builtin_convertvector(float4_load(batch->channels[c] + first) + 0.5F, int4)
                  << 8 * c;
    }
    int4 is_even;
    memcpy(&is_even, batch->is_even + first, sizeof is_even);
    return texels & is_even;
}

NPR_DISPATCHED(finish_lookups, (queue), lookups *queue) {
    npr_texel_batch *batch = &queue->batch;
    int count = queue->count;
    for (int i = count; i % 4; i++) {
        queue->waiting[i] = queue->waiting[i - 1];
    }
    for (batch->count = 0; batch->count < count;) {
        add_four(queue->waiting + batch->count, queue->spacing, batch);
    }
    npr_sample_batch(batch);
    int4 texels[NPR_BATCH / 4];
    for (int i = 0; i < count; i += 4) {
        texels[i / 4] = even_texels(batch, i);
    }
    for (int i = 0; i < count; i++) {
        const lookup *own = &queue->waiting[i];
        const int32_t *texel = (const int32_t *)texels + i;
        if (*texel && own->paint->is_untinted) {
            memcpy(own->out, texel, sizeof *texel);
        } else {
            store_opaque(own->out,
                         own->paint->tint * npr_texture_sample(batch->textures[i], batch->u[i],
                                                               batch->v[i], batch->footprints[i]));
        }
    }
    queue->count = 0;
}

NPR_INLINE void make_room(lookups *queue, int count) {
    if (queue->count + count > NPR_BATCH) {
        finish_lookups(queue);
    }
}

#endif
