/* Normal maps, as shaders/lib/normal_map.glsl applies them. Each face takes its tangents from its
 * own texture coordinates, so mirrored ones and moving vertices need no special care. */
#ifndef NPR_RASTER_NORMAL_MAP_H
#define NPR_RASTER_NORMAL_MAP_H

#include "image/linear_texels.h"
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
    float4 sides[2];
    float4 steps[2];
    for (int i = 0; i < 2; i++) {
        sides[i] = float4_load(r->positions + 4 * (size_t)f->vertices[i + 1]) -
                   float4_load(r->positions + 4 * (size_t)f->vertices[0]);
        steps[i] = (out->map.uvs[i + 1] - out->map.uvs[0]) * (float4){1, -1, 0, 0};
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

/* `places` has u, v, the footprints and the strengths. Most often the four share one map. */
NPR_INLINE vectors tilts_at(const tangent_frame *const *frames, const float4 *places) {
    const npr_texture *maps[4];
    for (int i = 0; i < 4; i++) {
        maps[i] = frames[i] ? frames[i]->map.texture : NULL;
    }
    float4 tilts[3] = {0};
    for (unsigned left = int4_bits((int4){!maps[0], !maps[1], !maps[2], !maps[3]} == 0); left;) {
        const npr_texture *map = maps[__builtin_ctz(left)];
        int4 own = -(int4){maps[0] == map, maps[1] == map, maps[2] == map, maps[3] == map};
        float4 bytes[3];
        npr_sample_linear(map, places[0], places[1], places[2], bytes);
        for (int c = 0; c < 3; c++) {
            tilts[c] = (float4)NPR_PICK(own, (bytes[c] - 128) * (1.0F / 127), tilts[c]);
        }
        left &= ~int4_bits(own);
    }
    return (vectors){tilts[0] * places[3], tilts[1] * places[3], tilts[2]};
}

/* Tilts the normals of four samples, which may have any length. A sample whose tangent frame is
 * NULL keeps its own. */
NPR_INLINE vectors with_normal_map(const tangent_frame *const *frames, const float4 *weights,
                                   vectors normals) {
    float4 places[4] = {0};
    float4 along_u[4] = {0};
    float4 along_v[4] = {0};
    for (int i = 0; i < 4; i++) {
        const tangent_frame *own = frames[i];
        if (own) {
            float scale = 1 / (weights[i][0] + weights[i][1] + weights[i][2]);
            places[i] = footprint_at(&own->map, weights[i] * scale, scale, NPR_NORMAL_MAP_SPACING);
            places[i][3] = own->strength;
            along_u[i] = own->along_u;
            along_v[i] = own->along_v;
        }
    }
    float4_transpose(places);
    vectors tilt = tilts_at(frames, places);
    vectors shares = vectors_of(weights);
    /* Weights shrink with their face, so the normal is brought back into range first. */
    vectors n = units(scaled(normals, 1 / (shares.x + shares.y + shares.z)));
    vectors u = vectors_of(along_u);
    vectors v = vectors_of(along_v);
    u = units(plus(u, scaled(n, -dots(n, u))));
    v = units(plus(plus(v, scaled(n, -dots(n, v))), scaled(u, -dots(u, v))));
    vectors tilted = plus(plus(scaled(u, tilt.x), scaled(v, tilt.y)),
                          scaled(n, float4_max(tilt.z, (float4){0} + NPR_LEAST_MAPPED_Z)));
    int4 has = (int4){!frames[0], !frames[1], !frames[2], !frames[3]} == 0;
    return (vectors){(float4)NPR_PICK(has, tilted.x, normals.x),
                     (float4)NPR_PICK(has, tilted.y, normals.y),
                     (float4)NPR_PICK(has, tilted.z, normals.z)};
}

#endif
