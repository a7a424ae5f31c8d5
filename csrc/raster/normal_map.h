/* Normal maps, as shaders/lib/normal_map.glsl applies them. Each face takes its tangents from its
 * own texture coordinates, so mirrored ones and moving vertices need no special care. */
#ifndef NPR_RASTER_NORMAL_MAP_H
#define NPR_RASTER_NORMAL_MAP_H

#include "raster/mapping.h"

typedef struct {
    mapping map;
    float4 along_u, along_v; /* in local space; the second is up the image */
    float strength;
} tangent_frame;

NPR_INLINE void load_normal_map(const npr_raster *r, const npr_entry *entry, const face *f,
                                const planes *weights, tangent_frame *out) {
    load_mapping(r, r->batches[entry->batch].normal_map, f, weights, &out->map);
    if (!out->map.texture) {
        return;
    }
    float4 first = corner_uv(r, out->map.texture, f->vertices[0]);
    float4 sides[2];
    float4 steps[2];
    for (int i = 0; i < 2; i++) {
        sides[i] = float4_load(r->positions + 4 * (size_t)f->vertices[i + 1]) -
                   float4_load(r->positions + 4 * (size_t)f->vertices[0]);
        steps[i] =
            (corner_uv(r, out->map.texture, f->vertices[i + 1]) - first) * (float4){1, -1, 0, 0};
    }
    float turn = steps[0][0] * steps[1][1] < steps[1][0] * steps[0][1] ? -1 : 1;
    out->along_u = unit3(sides[0] * steps[1][1] - sides[1] * steps[0][1]) * turn;
    out->along_v = unit3(sides[1] * steps[0][0] - sides[0] * steps[1][0]) * turn;
    out->strength = r->batches[entry->batch].normal_strength;
}

/* Four vectors, an axis to each float4. */
typedef struct {
    float4 x, y, z;
} vectors;

NPR_INLINE vectors vectors_of(const float4 *four) {
    float4 axes[4] = {four[0], four[1], four[2], four[3]};
    float4_transpose(axes);
    return (vectors){axes[0], axes[1], axes[2]};
}

NPR_INLINE vectors scaled(vectors a, float4 by) {
    return (vectors){a.x * by, a.y * by, a.z * by};
}

NPR_INLINE vectors plus(vectors a, vectors b) {
    return (vectors){a.x + b.x, a.y + b.y, a.z + b.z};
}

NPR_INLINE float4 dots(vectors a, vectors b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

NPR_INLINE vectors units(vectors a) {
    return scaled(a, 1 / float4_sqrt(float4_max(dots(a, a), (float4){0} + FLT_MIN)));
}

/* Four samples of a row, of which some have a normal map. */
typedef struct {
    const tangent_frame *frames[4]; /* Another's stands in for a sample that has none. */
    int4 has_map;
} mapped_four;

/* Adds the samples to the batch, unless all their tangent frames are NULL. */
NPR_INLINE bool ask_for_tilts(const tangent_frame *const *given, float4 x, float y,
                              mapped_four *four, npr_texel_batch *batch) {
    four->has_map = (int4){!given[0], !given[1], !given[2], !given[3]} == 0;
    if (!int4_bits(four->has_map)) {
        return false;
    }
    int some = __builtin_ctz(int4_bits(four->has_map));
    const mapping *maps[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        four->frames[i] = given[i] ? given[i] : given[some];
        maps[i] = &four->frames[i]->map;
    }
    x = (float4)NPR_PICK(four->has_map, x, (float4){0} + x[some]);
    add_to_batch(maps, x, (float4){0} + y, NPR_NORMAL_MAP_SPACING, batch);
    return true;
}

/* Tilts their normals, which may have any length, by the batch's results from `first`. */
NPR_INLINE vectors with_normal_map(const mapped_four *four, const npr_texel_batch *batch, int first,
                                   vectors normals) {
    float4 along_u[4];
    float4 along_v[4];
    float4 tilts[3];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        along_u[i] = four->frames[i]->along_u;
        along_v[i] = four->frames[i]->along_v;
    }
#pragma GCC unroll 3
    for (int c = 0; c < 3; c++) {
        tilts[c] = (float4_load(batch->channels[c] + first) - 128) * (1.0F / 127);
    }
    float4 strengths = {four->frames[0]->strength, four->frames[1]->strength,
                        four->frames[2]->strength, four->frames[3]->strength};
    vectors tilt = {tilts[0] * strengths, tilts[1] * strengths, tilts[2]};
    /* Weights shrink with their face, so the normal is brought back into range first. */
    float4 size = float4_abs(normals.x) + float4_abs(normals.y) + float4_abs(normals.z);
    vectors n = units(scaled(normals, 1 / float4_max(size, (float4){0} + FLT_MIN)));
    int4 has = four->has_map;
    vectors u = vectors_of(along_u);
    vectors v = vectors_of(along_v);
    u = units(plus(u, scaled(n, -dots(n, u))));
    v = units(plus(plus(v, scaled(n, -dots(n, v))), scaled(u, -dots(u, v))));
    vectors tilted = plus(plus(scaled(u, tilt.x), scaled(v, tilt.y)),
                          scaled(n, float4_max(tilt.z, (float4){0} + NPR_LEAST_MAPPED_Z)));
    return (vectors){(float4)NPR_PICK(has, tilted.x, normals.x),
                     (float4)NPR_PICK(has, tilted.y, normals.y),
                     (float4)NPR_PICK(has, tilted.z, normals.z)};
}

#endif
