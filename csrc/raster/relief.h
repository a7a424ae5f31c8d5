/* Normal maps, as shaders/lib/relief.glsl applies them. Each face takes its tangents from its own
 * texture coordinates, so mirrored ones and moving vertices need no special care. */
#ifndef NPR_RASTER_RELIEF_H
#define NPR_RASTER_RELIEF_H

#include "raster/mapping.h"

typedef struct {
    mapping map;
    float4 along_u, along_v; /* in local space; the second is up the image */
    float strength;
} relief;

NPR_INLINE float dot3(float4 a, float4 b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

NPR_INLINE float4 unit3(float4 a) {
    return a / sqrtf(npr_most(dot3(a, a), FLT_MIN));
}

NPR_INLINE void load_relief(const npr_raster *r, const npr_entry *entry, const face *f,
                            const planes *weights, relief *out) {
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
    out->strength = r->batches[entry->batch].relief;
}

/* `normal` may have any length. Its last lane is kept. */
NPR_INLINE float4 with_relief(const relief *own, float4 weights, float4 normal) {
    float scale = 1 / (weights[0] + weights[1] + weights[2]);
    float4 tilt =
        (mapped_at(&own->map, weights * scale, scale, NPR_RELIEF_SPACING) * 255 - 128) / 127;
    /* Weights shrink with their face, so the normal is brought back into range first. */
    float4 n = unit3(normal * scale);
    float4 u = unit3(own->along_u - n * dot3(n, own->along_u));
    float4 v = unit3(own->along_v - n * dot3(n, own->along_v) - u * dot3(u, own->along_v));
    float4 result =
        (u * tilt[0] + v * tilt[1]) * own->strength + n * npr_most(tilt[2], NPR_LEAST_RELIEF_Z);
    result[3] = normal[3];
    return result;
}

#endif
