#include "image/texture.h"

#include <assert.h>
#include <math.h>

uint8_t npr_srgb_table[NPR_SRGB_STEPS + 1];
static float linear_table[256], plain_table[256];

void npr_texture_prepare(void) {
    for (int i = 0; i < 256; i++) {
        double c = i / 255.0;
        plain_table[i] = (float)c;
        linear_table[i] = (float)(c <= 0.04045 ? c / 12.92 : pow((c + 0.055) / 1.055, 2.4));
    }
    for (int i = 0; i <= NPR_SRGB_STEPS; i++) {
        double c = (double)i / NPR_SRGB_STEPS;
        c = c <= 0.0031308 ? c * 12.92 : 1.055 * pow(c, 1 / 2.4) - 0.055;
        npr_srgb_table[i] = (uint8_t)lround(255 * c);
    }
}

size_t npr_texture_lay_out(npr_texture *texture, const uint8_t *texels, int width, int height,
                           npr_texel_kind kind) {
    const float *decoding = kind == NPR_TEXELS_LINEAR ? plain_table : linear_table;
    size_t used = 0;
    for (texture->level_count = 0;;
         width -= (width + 1) / 2 * (width > 1), height -= (height + 1) / 2 * (height > 1)) {
        texture->levels[texture->level_count++] =
            (struct npr_level){texels ? texels + 4 * used : NULL, width, height, decoding};
        used += (size_t)width * (size_t)height;
        if (width == 1 && height == 1) {
            return used;
        }
    }
}

static inline int wrapped(int at, int size, npr_wrap wrap) {
    if (at >= 0 && at < size) {
        return at;
    }
    if (wrap == NPR_WRAP_CLAMP) {
        return at < 0 ? 0 : size - 1;
    }
    int period = wrap == NPR_WRAP_MIRROR ? 2 * size : size;
    bool is_power_of_two = !(period & (period - 1)); /* as most are, which spares two divisions */
    at = is_power_of_two ? at & (period - 1) : (at % period + period) % period;
    return at < size ? at : period - 1 - at;
}

static inline float4 texel(const struct npr_level *level, int x, int y) {
    const uint8_t *t = level->texels + 4 * ((size_t)y * (size_t)level->width + (size_t)x);
    return (float4){level->decoding[t[0]], level->decoding[t[1]], level->decoding[t[2]],
                    (float)t[3] * (1.0F / 255)};
}

static inline uint32_t bits_at(const struct npr_level *level, int x, int y) {
    uint32_t bits = 0;
    memcpy(&bits, level->texels + 4 * ((size_t)y * (size_t)level->width + (size_t)x), sizeof bits);
    return bits;
}

/* Splits a position in texels into the texel before it and the fraction past that. */
static inline int split(float at, float *fraction) {
    const float farthest = 1e9F; /* fits an int */
    at = at > -farthest ? at < farthest ? at : farthest : -farthest;
    int whole = (int)at - (at < 0);
    *fraction = at - (float)whole;
    return whole;
}

static inline float4 bilinear(const struct npr_level *level, const npr_wrap *wrap, float u,
                              float v) {
    float across = 0;
    float down = 0;
    int x = split(u * (float)level->width - 0.5F, &across);
    int y = split(v * (float)level->height - 0.5F, &down);
    int x0 = wrapped(x, level->width, wrap[0]);
    int x1 = wrapped(x + 1, level->width, wrap[0]);
    int y0 = wrapped(y, level->height, wrap[1]);
    int y1 = wrapped(y + 1, level->height, wrap[1]);
    /* Much of a game's atlas is flat colour. */
    uint32_t first = bits_at(level, x0, y0);
    if (first == bits_at(level, x1, y0) && first == bits_at(level, x0, y1) &&
        first == bits_at(level, x1, y1)) {
        return texel(level, x0, y0);
    }
    float4 top = texel(level, x0, y0) * (1 - across) + texel(level, x1, y0) * across;
    float4 bottom = texel(level, x0, y1) * (1 - across) + texel(level, x1, y1) * across;
    return top * (1 - down) + bottom * down;
}

/* Of the texels of `finer` under (x, y) of the next level, with colour weighted by alpha. */
static float4 mean_where_opaque(const struct npr_level *finer, int x, int y) {
    const float least_weight = 1e-4F; /* so that four clear texels still have a colour */
    float4 sum = {0};
    for (int i = 0; i < 4; i++) {
        float4 own = texel(finer, wrapped(2 * x + i % 2, finer->width, NPR_WRAP_CLAMP),
                           wrapped(2 * y + i / 2, finer->height, NPR_WRAP_CLAMP));
        sum += (float4){own[0], own[1], own[2], 1} * (own[3] + least_weight);
    }
    return sum / sum[3];
}

static inline uint8_t to_byte(float value) {
    return (uint8_t)(value * 255 + 0.5F);
}

void npr_texture_reduce(uint8_t *texels, int width, int height, npr_texel_kind kind) {
    assert(texels);
    npr_texture texture = {0};
    npr_texture_lay_out(&texture, texels, width, height, kind);
    for (int i = 1; i < texture.level_count; i++) {
        const struct npr_level *level = &texture.levels[i];
        uint8_t *out = texels + (level->texels - texels);
        for (int y = 0; y < level->height; y++) {
            for (int x = 0; x < level->width; x++, out += 4) {
                float4 mean =
                    bilinear(level - 1, texture.wrap, ((float)x + 0.5F) / (float)level->width,
                             ((float)y + 0.5F) / (float)level->height);
                float4 color =
                    kind == NPR_TEXELS_CUTOUT ? mean_where_opaque(level - 1, x, y) : mean;
                for (int c = 0; c < 3; c++) {
                    out[c] = kind == NPR_TEXELS_LINEAR ? to_byte(color[c]) : npr_to_srgb(color[c]);
                }
                out[3] = to_byte(mean[3]);
            }
        }
    }
}

static inline float4 nearest(const struct npr_level *level, const npr_wrap *wrap, float u,
                             float v) {
    float fraction = 0;
    return texel(level, wrapped(split(u * (float)level->width, &fraction), level->width, wrap[0]),
                 wrapped(split(v * (float)level->height, &fraction), level->height, wrap[1]));
}

float4 npr_texture_sample(const npr_texture *texture, float u, float v, float footprint) {
    if (!(footprint > 1)) {
        return texture->nearest ? nearest(texture->levels, texture->wrap, u, v)
                                : bilinear(texture->levels, texture->wrap, u, v);
    }
    float detail = 0.5F * log2f(footprint);
    int last = texture->level_count - 1;
    if (detail >= (float)last) {
        return bilinear(&texture->levels[last], texture->wrap, u, v);
    }
    const struct npr_level *level = &texture->levels[(int)detail];
    float coarser = detail - (float)(int)detail;
    return bilinear(level, texture->wrap, u, v) * (1 - coarser) +
           bilinear(level + 1, texture->wrap, u, v) * coarser;
}
