/* Samples a texture at four points at once, where its texels are so alike that they can be blended
 * as they are stored, with no conversion to linear light and back. Most of a texture is like that.
 */
#ifndef NPR_IMAGE_EVEN_TEXELS_H
#define NPR_IMAGE_EVEN_TEXELS_H

#include "image/texture.h"

enum {
    NPR_EVEN_SPREAD = 6
}; /* Blending in linear light would differ by under a third of a level. */

/* Four points in one level, with a point in each lane. */
typedef struct {
    float4 channels[3];
    int4 first, is_even; /* one texel that was read, and whether all the others were like it */
} npr_blend4;

NPR_INLINE int4 npr_are_alike(int4 a, int4 b) {
    byte16 apart =
        (byte16)NPR_PICK((byte16)a > (byte16)b, (byte16)a - (byte16)b, (byte16)b - (byte16)a);
    return (int4)(apart > NPR_EVEN_SPREAD) == 0;
}

/* The texel before each place, and how far past it the place is. A point whose texels would have to
 * be wrapped is not `inside`. */
NPR_INLINE int4 npr_texels_before(float4 places, int size, npr_wrap wrap, float4 *past,
                                  int4 *inside) {
    const float farthest = 1e6F; /* fits an int */
    *inside &= float4_abs(places) < farthest;
    places = (float4)((int4)places & *inside);
    if (wrap == NPR_WRAP_REPEAT) {
        places -=
            __builtin_convertvector(__builtin_convertvector(places, int4) + (places < 0), float4);
    }
    float4 at = places * (float)size - 0.5F;
    *inside &= (at >= 0) & (at < (float)(size - 1));
    int4 whole = __builtin_convertvector((float4)((int4)at & *inside), int4);
    *past = at - __builtin_convertvector(whole, float4);
    return whole;
}

NPR_INLINE npr_blend4 npr_blend_level(const struct npr_level *level, const npr_wrap *wrap, float4 u,
                                      float4 v) {
    npr_blend4 found = {.is_even = (int4){0} - 1};
    float4 across;
    float4 down;
    int4 x = npr_texels_before(u, level->width, wrap[0], &across, &found.is_even);
    int4 y = npr_texels_before(v, level->height, wrap[1], &down, &found.is_even);
    typedef int64_t pairs __attribute__((vector_size(16)));
    int4 corners[4];
    for (size_t row = 0; row < 2; row++) {
        int64_t two[4];
        for (int i = 0; i < 4; i++) {
            size_t at = ((size_t)y[i] + row) * (size_t)level->width + (size_t)x[i];
            memcpy(&two[i], level->texels + 4 * at, sizeof *two);
        }
        int4 low = (int4)(pairs){two[0], two[1]};
        int4 high = (int4)(pairs){two[2], two[3]};
        corners[2 * row] = NPR_SHUFFLE(low, high, 0, 2, 4, 6);
        corners[2 * row + 1] = NPR_SHUFFLE(low, high, 1, 3, 5, 7);
    }
    found.first = corners[0];
    if (!int4_bits((corners[0] != corners[1]) | (corners[0] != corners[2]) |
                   (corners[0] != corners[3]))) { /* flat paint, which needs no blending */
        for (int c = 0; c < 3; c++) {
            found.channels[c] = __builtin_convertvector(found.first >> 8 * c & UINT8_MAX, float4);
        }
        return found;
    }
    for (int i = 1; i < 4; i++) {
        found.is_even &= npr_are_alike(corners[0], corners[i]);
    }
    for (int c = 0; c < 3; c++) {
        float4 own[4];
        for (int i = 0; i < 4; i++) {
            own[i] = __builtin_convertvector(corners[i] >> 8 * c & UINT8_MAX, float4);
        }
        float4 top = own[0] + (own[1] - own[0]) * across;
        found.channels[c] = top + (own[2] + (own[3] - own[2]) * across - top) * down;
    }
    return found;
}

/* Fills `texels` with opaque sRGB bytes, and gives a bit for each that is right. The arguments are
 * as for npr_texture_sample. */
NPR_INLINE unsigned npr_sample_even(const npr_texture *texture, float4 u, float4 v,
                                    float4 footprints, int4 *texels) {
    float4 details = npr_detail_of(footprints);
    int number = (int)details[0];
    bool is_reduced = int4_bits(details > 0);
    const struct npr_level *level = texture->levels + (number < texture->level_count ? number : 0);
    const struct npr_level *last = level + is_reduced;
    if (number + is_reduced >= texture->level_count || texture->nearest || last->width < 2 ||
        last->height < 2) {
        return 0;
    }
    npr_blend4 fine = npr_blend_level(level, texture->wrap, u, v);
    float4 share = details - (float)number;
    int4 is_even = fine.is_even & (share >= 0) & (share < 1);
    if (is_reduced) {
        npr_blend4 coarse = npr_blend_level(last, texture->wrap, u, v);
        is_even &= (coarse.is_even & npr_are_alike(fine.first, coarse.first)) | (share == 0);
        for (int c = 0; c < 3; c++) {
            fine.channels[c] += (coarse.channels[c] - fine.channels[c]) * share;
        }
    }
    *texels = (int4){0} + (int32_t)0xFF000000;
    for (int c = 0; c < 3; c++) {
        float4 rounded = (float4)((int4)(fine.channels[c] + 0.5F) & is_even);
        *texels |= __builtin_convertvector(rounded, int4) << 8 * c;
    }
    return int4_bits(is_even);
}

#endif
