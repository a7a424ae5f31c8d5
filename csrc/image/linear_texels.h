/* Samples a texture of linear values, such as a normal map, at four points at once. Each lane's
 * result depends on its own point alone. */
#ifndef NPR_IMAGE_LINEAR_TEXELS_H
#define NPR_IMAGE_LINEAR_TEXELS_H

#include "image/texture.h"

/* Along one axis: the texels before and after each point, and how far it is from the first. */
typedef struct {
    int4 before, after;
    float4 past;
} npr_between4;

NPR_INLINE float4 npr_floor4(float4 v) {
    float4 whole = __builtin_convertvector(__builtin_convertvector(v, int4), float4);
    return whole + __builtin_convertvector(whole > v, float4);
}

/* Brings places into 0..1. */
NPR_INLINE float4 npr_wrap4(float4 places, npr_wrap wrap) {
    const float4 least = (float4){0} - 1e9F; /* fits an int */
    places = -float4_max(-float4_max(places, least), least);
    if (wrap == NPR_WRAP_MIRROR) {
        return 1 - float4_abs(places - 2 * npr_floor4(places / 2) - 1);
    }
    return wrap == NPR_WRAP_REPEAT ? places - npr_floor4(places)
                                   : -float4_max(-float4_max(places, (float4){0}), (float4){0} - 1);
}

NPR_INLINE npr_between4 npr_between(float4 places, int4 sizes, npr_wrap wrap) {
    float4 at = places * __builtin_convertvector(sizes, float4) + 0.5F;
    int4 after = __builtin_convertvector(at, int4);
    int4 repeats = (int4){0} - (wrap == NPR_WRAP_REPEAT);
    return (npr_between4){NPR_PICK(after > 0, after - 1, (sizes - 1) & repeats),
                          NPR_PICK(after < sizes, after, (sizes - 1) & ~repeats),
                          at - __builtin_convertvector(after, float4)};
}

/* Adds each lane's `share` of its own level, to three channels of 0..255. */
NPR_INLINE void npr_add_level(const npr_texture *texture, int4 numbers, float4 u, float4 v,
                              float4 share, float4 *channels) {
    const struct npr_level *own[] = {texture->levels + numbers[0], texture->levels + numbers[1],
                                     texture->levels + numbers[2], texture->levels + numbers[3]};
    int4 widths = {own[0]->width, own[1]->width, own[2]->width, own[3]->width};
    int4 heights = {own[0]->height, own[1]->height, own[2]->height, own[3]->height};
    npr_between4 x = npr_between(u, widths, texture->wrap[0]);
    npr_between4 y = npr_between(v, heights, texture->wrap[1]);
#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++) {
        int4 at = (corner & 2 ? y.after : y.before) * widths + (corner & 1 ? x.after : x.before);
        float4 weight =
            share * (corner & 2 ? y.past : 1 - y.past) * (corner & 1 ? x.past : 1 - x.past);
        int32_t read[4];
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) {
            memcpy(&read[i], own[i]->texels + 4 * (size_t)at[i], sizeof *read);
        }
        int4 texels = {read[0], read[1], read[2], read[3]};
#pragma GCC unroll 3
        for (int c = 0; c < 3; c++) {
            channels[c] += weight * __builtin_convertvector(texels >> 8 * c & UINT8_MAX, float4);
        }
    }
}

/* Trilinear, in levels of 255. `footprints` are as for npr_texture_sample. */
NPR_INLINE void npr_sample_linear(const npr_texture *texture, float4 u, float4 v, float4 footprints,
                                  float4 *channels) {
    int4 last = (int4){0} + texture->level_count - 1;
    float4 details = npr_detail_of(footprints);
    int4 fine = __builtin_convertvector(details, int4);
    int4 has_coarser = fine < last;
    float4 coarser =
        (float4)((int4)(details - __builtin_convertvector(fine, float4)) & has_coarser);
    fine = NPR_PICK(has_coarser, fine, last);
    u = npr_wrap4(u, texture->wrap[0]);
    v = npr_wrap4(v, texture->wrap[1]);
    if (texture->nearest) {
        float width = (float)texture->levels->width;
        float height = (float)texture->levels->height;
        const float inside = 1 - 1e-7F;
        int4 is_reduced = footprints > 1;
        u = (float4)NPR_PICK(is_reduced, u, (npr_floor4(u * inside * width) + 0.5F) / width);
        v = (float4)NPR_PICK(is_reduced, v, (npr_floor4(v * inside * height) + 0.5F) / height);
    }
    channels[0] = channels[1] = channels[2] = (float4){0};
    npr_add_level(texture, fine, u, v, 1 - coarser, channels);
    if (int4_bits(coarser > 0)) {
        npr_add_level(texture, fine - has_coarser, u, v, coarser, channels);
    }
}

#endif
