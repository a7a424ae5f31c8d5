/* What a sample gets from its face: colour, normal, id and lift. */
#ifndef NPR_RASTER_ATTRIBUTES_H
#define NPR_RASTER_ATTRIBUTES_H

#include "raster/triangle.h"

static const float longest_lift = 0.25F; /* as in shaders/lib/packing.glsl */

typedef struct {
    float4 normals[3]; /* in view space */
    float4 lifts[3];   /* [i][k]: how far corner i's tangent plane lies above corner k */
    float4 tints[3], uvs[3];
    float4 uv_slopes, weight_slopes; /* of the weighted uv, and the weights' sum: x, x, y, y */
    const npr_texture *texture;
    float id;
} attributes;

NPR_INLINE void load_paint(const npr_raster *r, const triangle *t, attributes *at) {
    const npr_texture *texture = at->texture = t->batch->texture;
    at->uv_slopes = at->weight_slopes = (float4){0};
    for (int i = 0; i < 3; i++) {
        size_t v = (size_t)t->vertices[i];
        at->tints[i] = float4_load(r->tints + 4 * v);
        if (texture) {
            float4 slopes = {(float)t->a[i], (float)t->a[i], (float)t->b[i], (float)t->b[i]};
            at->uvs[i] = (float4){r->uvs[2 * v], 1 - r->uvs[2 * v + 1], r->uvs[2 * v],
                                  1 - r->uvs[2 * v + 1]};
            at->uv_slopes += (at->uvs[i] - at->uvs[0]) * slopes;
            at->weight_slopes += slopes;
        }
    }
}

NPR_INLINE void load_shape(const npr_raster *r, const triangle *t, attributes *at) {
    float4 corners[3]; /* x, y and z, of the three corners */
    for (int c = 0; c < 3; c++) {
        corners[c] = (float4){r->positions[4 * (size_t)t->vertices[0] + c],
                              r->positions[4 * (size_t)t->vertices[1] + c],
                              r->positions[4 * (size_t)t->vertices[2] + c], 0};
    }
    for (int i = 0; i < 3; i++) {
        const float *n = r->normals + 3 * (size_t)t->vertices[i];
        float4 heights = (corners[0] * n[0] + corners[1] * n[1] + corners[2] * n[2]) * t->side;
        at->normals[i] = (float4_load(r->turn[0]) * n[0] + float4_load(r->turn[1]) * n[1] +
                          float4_load(r->turn[2]) * n[2]) *
                         t->side;
        at->lifts[i] = heights[i] - heights;
    }
    at->id = r->positions[4 * (size_t)t->vertices[2] + 3];
}

NPR_INLINE float4 mix3(const float4 *values, float4 weights) {
    return values[0] * weights[0] + values[1] * weights[1] + values[2] * weights[2];
}

NPR_INLINE float dot3(float4 a, float4 b) {
    float4 product = a * b;
    return product[0] + product[1] + product[2];
}

NPR_INLINE float4 paint(const attributes *at, float4 weights, float scale) {
    float4 color = mix3(at->tints, weights);
    const npr_texture *texture = at->texture;
    if (texture) {
        /* Detail suits samples half a pixel apart, whichever grid is being drawn. */
        float width = 0.5F * (float)texture->levels[0].width;
        float height = 0.5F * (float)texture->levels[0].height;
        float4 uv = mix3(at->uvs, weights);
        float4 step = (at->uv_slopes - (uv - at->uvs[0]) * at->weight_slopes) * scale *
                      (float4){width, height, width, height};
        step *= step;
        color *= npr_texture_sample(texture, uv[0], uv[1],
                                    npr_most(step[0] + step[1], step[2] + step[3]));
    }
    return color;
}

NPR_INLINE void store_color(uint8_t *out, float4 color, bool blend) {
    uint8_t srgb[4] = {npr_to_srgb(color[0]), npr_to_srgb(color[1]), npr_to_srgb(color[2]), 255};
    for (int c = 0; blend && c < 4; c++) {
        srgb[c] = (uint8_t)((float)out[c] + (float)(srgb[c] - out[c]) * color[3] + 0.5F);
    }
    memcpy(out, srgb, sizeof srgb);
}

/* The weights need not sum to one. */
NPR_INLINE float4 shape(const attributes *from, float4 weights, float depth) {
    float4 n = mix3(from->normals, weights);
    float length = sqrtf(dot3(n, n));
    float scale = 1 / npr_most(length + n[2], 1e-3F * length + 1e-30F);
    return (float4){depth, n[0] * scale, n[1] * scale, from->id};
}

NPR_INLINE uint8_t lift(const attributes *from, float4 weights) {
    float height = npr_most(dot3(mix3(from->lifts, weights), weights), 0) * (1 / longest_lift);
    return (uint8_t)(sqrtf(npr_least(height, 1)) * 255 + 0.5F);
}

#endif
