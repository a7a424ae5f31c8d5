/* How a texture lies on one face. */
#ifndef NPR_RASTER_MAPPING_H
#define NPR_RASTER_MAPPING_H

#include "raster/triangle.h"

typedef struct {
    const npr_texture *texture;      /* if NULL, the rest is unset */
    float4 uvs[3];                   /* u, v, u, v, with v running down */
    float4 uv_slopes, weight_slopes; /* of the weighted uv, and the weights' sum: x, x, y, y */
} mapping;

NPR_INLINE void load_mapping(const npr_raster *r, const npr_texture *texture, const face *f,
                             const planes *weights, mapping *m) {
    m->texture = texture;
    if (!texture) {
        return;
    }
    m->uv_slopes = m->weight_slopes = (float4){0};
    const float (*to)[3] = texture->matrix;
    for (int i = 0; i < 3; i++) {
        const float *uv = r->uvs + 2 * (size_t)f->vertices[i];
        float u = to[0][0] * uv[0] + to[0][1] * uv[1] + to[0][2];
        float v = 1 - (to[1][0] * uv[0] + to[1][1] * uv[1] + to[1][2]);
        float4 slopes = {weights->across[i], weights->across[i], weights->down[i],
                         weights->down[i]};
        m->uvs[i] = (float4){u, v, u, v};
        m->uv_slopes += (m->uvs[i] - m->uvs[0]) * slopes;
        m->weight_slopes += slopes;
    }
}

/* Where a sample falls in the texture: u, v, and its squared width in texels. `weights` sum to 1,
 * having been multiplied by `scale`. The width suits samples that are `spacing` pixels apart,
 * whichever grid is being drawn. */
NPR_INLINE float4 footprint_at(const mapping *m, float4 weights, float scale, float spacing) {
    float width = spacing * (float)m->texture->levels[0].width;
    float height = spacing * (float)m->texture->levels[0].height;
    float4 uv = mix3(m->uvs, weights);
    float4 step = (m->uv_slopes - (uv - m->uvs[0]) * m->weight_slopes) * scale *
                  (float4){width, height, width, height};
    step *= step;
    uv[2] = npr_most(step[0] + step[1], step[2] + step[3]);
    return uv;
}

NPR_INLINE float4 mapped_at(const mapping *m, float4 weights, float scale, float spacing) {
    float4 at = footprint_at(m, weights, scale, spacing);
    return npr_texture_sample(m->texture, at[0], at[1], at[2]);
}

#endif
