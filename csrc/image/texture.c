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
    at %= period;
    at += at < 0 ? period : 0;
    return at < size ? at : period - 1 - at;
}

static inline const uint8_t *bytes_at(const struct npr_level *level, int x, int y) {
    return level->texels + 4 * ((size_t)y * (size_t)level->width + (size_t)x);
}

static inline float4 decoded(const struct npr_level *level, const uint8_t *t) {
    return (float4){level->decoding[t[0]], level->decoding[t[1]], level->decoding[t[2]],
                    plain_table[t[3]]};
}

/* The texels round a point, as x and y in one level and then in another. */
typedef struct {
    int4 before, after;
    float4 past; /* how far the point is from `before`, 0..1 */
} straddle;

/* The point is `shift` texels up and left of (u, v). */
NPR_INLINE straddle straddle_of(const struct npr_level *fine, const struct npr_level *coarse,
                                const npr_wrap *wrap, float u, float v, float shift) {
    const float farthest = 1e9F; /* fits an int */
    int4 size = {fine->width, fine->height, coarse->width, coarse->height};
    float4 at = (float4){u, v, u, v} * __builtin_convertvector(size, float4) - shift;
    at = float4_clamp(at, -farthest, farthest);
    int4 whole = __builtin_convertvector(at, int4) + (at < 0);
    straddle s = {whole, whole + 1, at - __builtin_convertvector(whole, float4)};
    if (!int4_bits((s.before < 0) | (s.after >= size))) {
        return s;
    }
    /* Most sides are powers of two, which spares the divisions. */
    if (wrap[0] == NPR_WRAP_REPEAT && wrap[1] == NPR_WRAP_REPEAT &&
        !int4_bits((size & (size - 1)) != 0)) {
        return (straddle){s.before & (size - 1), s.after & (size - 1), s.past};
    }
    for (int i = 0; i < 4; i++) {
        s.before[i] = wrapped(s.before[i], size[i], wrap[i % 2]);
        s.after[i] = wrapped(s.after[i], size[i], wrap[i % 2]);
    }
    return s;
}

/* `lane` is 0 for the first level of `s`, and 2 for the second. */
NPR_INLINE float4 bilinear(const struct npr_level *level, const straddle *s, int lane) {
    const uint8_t *a = bytes_at(level, s->before[lane], s->before[lane + 1]);
    const uint8_t *b = bytes_at(level, s->after[lane], s->before[lane + 1]);
    const uint8_t *c = bytes_at(level, s->before[lane], s->after[lane + 1]);
    const uint8_t *d = bytes_at(level, s->after[lane], s->after[lane + 1]);
    /* Much of a game's atlas is flat colour. */
    if (!memcmp(a, b, 4) && !memcmp(a, c, 4) && !memcmp(a, d, 4)) {
        return decoded(level, a);
    }
    float across = s->past[lane];
    float down = s->past[lane + 1];
    float4 top = decoded(level, a) * (1 - across) + decoded(level, b) * across;
    float4 bottom = decoded(level, c) * (1 - across) + decoded(level, d) * across;
    return top * (1 - down) + bottom * down;
}

static float4 from_level(const struct npr_level *level, const npr_wrap *wrap, float u, float v) {
    straddle s = straddle_of(level, level, wrap, u, v, 0.5F);
    return bilinear(level, &s, 0);
}

/* Of the texels of `finer` under (x, y) of the next level, with colour weighted by alpha. */
static float4 mean_where_opaque(const struct npr_level *finer, int x, int y) {
    const float least_weight = 1e-4F; /* so that four clear texels still have a colour */
    float4 sum = {0};
    for (int i = 0; i < 4; i++) {
        float4 own =
            decoded(finer, bytes_at(finer, wrapped(2 * x + i % 2, finer->width, NPR_WRAP_CLAMP),
                                    wrapped(2 * y + i / 2, finer->height, NPR_WRAP_CLAMP)));
        sum += (float4){own[0], own[1], own[2], 1} * (own[3] + least_weight);
    }
    return sum / sum[3];
}

static inline uint8_t to_byte(float value) {
    return (uint8_t)(value * 255 + 0.5F);
}

/* Where the four texels of `finer` under (x, y) are the same, so is their mean. */
static bool copy_if_flat(const struct npr_level *finer, int x, int y, uint8_t *out) {
    const uint8_t *upper = bytes_at(finer, 2 * x, 2 * y);
    memcpy(out, upper, 4);
    return !memcmp(upper, upper + 4, 4) && !memcmp(upper, bytes_at(finer, 2 * x, 2 * y + 1), 8);
}

void npr_texture_reduce(uint8_t *texels, int width, int height, npr_texel_kind kind) {
    assert(texels);
    npr_texture texture = {0};
    npr_texture_lay_out(&texture, texels, width, height, kind);
    for (int i = 1; i < texture.level_count; i++) {
        const struct npr_level *level = &texture.levels[i];
        uint8_t *out = texels + (level->texels - texels);
        bool is_halved =
            level[-1].width == 2 * level->width && level[-1].height == 2 * level->height;
        for (int y = 0; y < level->height; y++) {
            for (int x = 0; x < level->width; x++, out += 4) {
                if (is_halved && copy_if_flat(level - 1, x, y, out)) {
                    continue;
                }
                float4 mean =
                    from_level(level - 1, texture.wrap, ((float)x + 0.5F) / (float)level->width,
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
    straddle s = straddle_of(level, level, wrap, u, v, 0);
    return decoded(level, bytes_at(level, s.before[0], s.before[1]));
}

float4 npr_texture_sample(const npr_texture *texture, float u, float v, float footprint) {
    if (!(footprint > 1)) {
        return texture->nearest ? nearest(texture->levels, texture->wrap, u, v)
                                : from_level(texture->levels, texture->wrap, u, v);
    }
    float detail = npr_detail_of((float4){footprint})[0];
    int last = texture->level_count - 1;
    if (detail >= (float)last) {
        return from_level(&texture->levels[last], texture->wrap, u, v);
    }
    const struct npr_level *level = &texture->levels[(int)detail];
    float coarser = detail - (float)(int)detail;
    straddle s = straddle_of(level, level + 1, texture->wrap, u, v, 0.5F);
    return bilinear(level, &s, 0) * (1 - coarser) + bilinear(level + 1, &s, 2) * coarser;
}
