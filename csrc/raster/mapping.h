/* How a texture lies on one face. */
#ifndef NPR_RASTER_MAPPING_H
#define NPR_RASTER_MAPPING_H

#include "image/texel_batch.h"
#include "raster/triangle.h"

typedef struct {
    const npr_texture *texture; /* if NULL, the rest is unset */
    /* Weighted sums of how far u and v are from the first corner's, and then of the weights. The
     * last lanes of `across` and `down` hold that corner's own u and v, with v running down. */
    planes sums;
} mapping;

/* u and v, and then zeros. */
NPR_INLINE float4 corner_uv(const npr_raster *r, const npr_texture *texture, int32_t vertex) {
    const float (*to)[3] = texture->matrix;
    const float *uv = r->uvs + 2 * (size_t)vertex;
    return (float4){to[0][0] * uv[0] + to[0][1] * uv[1] + to[0][2],
                    1 - (to[1][0] * uv[0] + to[1][1] * uv[1] + to[1][2]), 0, 0};
}

NPR_INLINE void load_mapping(const npr_raster *r, const npr_texture *texture, const face *f,
                             const planes *weights, mapping *m) {
    m->texture = texture;
    if (!texture) {
        return;
    }
    float4 first = corner_uv(r, texture, f->vertices[0]);
    float4 corners[3] = {{0, 0, 1, 0}};
    for (int i = 1; i < 3; i++) {
        corners[i] = corner_uv(r, texture, f->vertices[i]) - first + corners[0];
    }
    m->sums = (planes){mix3(corners, weights->base),
                       mix3(corners, weights->across) + NPR_SHUFFLE(first, first, 3, 3, 3, 0),
                       mix3(corners, weights->down) + NPR_SHUFFLE(first, first, 3, 3, 3, 1),
                       weights->x0, weights->y0};
}

/* Adds four points on the page to a batch, each on a face of its own. The footprints suit samples
 * that are `spacing` pixels apart, whichever grid is being drawn. */
NPR_INLINE void add_to_batch(const mapping *const *maps, float4 x, float4 y, float spacing,
                             npr_texel_batch *batch) {
    int first = batch->count;
    float4 sums[4];
    float4 slopes[2][4];
    int32_t sizes[2][4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        sums[i] = value_at(&maps[i]->sums, x[i], y[i]);
        slopes[0][i] = maps[i]->sums.across;
        slopes[1][i] = maps[i]->sums.down;
        batch->textures[first + i] = maps[i]->texture;
        sizes[0][i] = maps[i]->texture->levels->width;
        sizes[1][i] = maps[i]->texture->levels->height;
    }
    float4_transpose(sums);
    float4 scale = 1 / sums[2];
    float4 moved[2] = {sums[0] * scale, sums[1] * scale};
    float4 lengths[2] = {0};
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; axis++) {
        float4_transpose(slopes[axis]);
        for (int c = 0; c < 2; c++) {
            int4 sides = {sizes[c][0], sizes[c][1], sizes[c][2], sizes[c][3]};
            float4 step = (slopes[axis][c] - moved[c] * slopes[axis][2]) *
                          (scale * spacing * __builtin_convertvector(sides, float4));
            lengths[axis] += step * step;
        }
    }
    float4_store(batch->u + first, slopes[0][3] + moved[0]);
    float4_store(batch->v + first, slopes[1][3] + moved[1]);
    float4_store(batch->footprints + first, float4_max(lengths[0], lengths[1]));
    batch->count = first + 4;
}

/* The texture's colour at one point. */
NPR_INLINE float4 mapped_at(const mapping *m, float x, float y, float spacing) {
    const struct npr_level *first = m->texture->levels;
    float4 sums = value_at(&m->sums, x, y);
    float scale = 1 / sums[2];
    float4 moved = NPR_SHUFFLE(sums, sums, 0, 1, 0, 1) * scale;
    int4 sides = {first->width, first->height, first->width, first->height};
    float4 step = (NPR_SHUFFLE(m->sums.across, m->sums.down, 0, 1, 4, 5) -
                   moved * NPR_SHUFFLE(m->sums.across, m->sums.down, 2, 2, 6, 6)) *
                  (scale * spacing * __builtin_convertvector(sides, float4));
    step *= step;
    return npr_texture_sample(m->texture, m->sums.across[3] + moved[0], m->sums.down[3] + moved[1],
                              npr_most(step[0] + step[1], step[2] + step[3]));
}

#endif
