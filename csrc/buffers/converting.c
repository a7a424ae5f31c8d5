/* Each conversion reads a row as doubles, and checks and converts it while it is in the cache. */
#include "buffers/buffers.h"
#include "image/texture.h"
#include "parallel.h"
#include "simd.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { MOST_CHANNELS = 4 };
static const float exact_enough = 1e-5F; /* in a squared length */

static double from_half(uint16_t bits) {
    unsigned exponent = bits >> 10U & 31U;
    unsigned fraction = bits & 1023U;
    uint32_t whole = (uint32_t)(exponent + 112) << 23U | fraction << 13U;
    float size = 0;
    memcpy(&size, &whole, sizeof size);
    size = exponent == 31 ? fraction ? NAN : INFINITY
           : exponent     ? size
                          : (float)fraction * 0x1p-24F;
    return bits >> 15U ? -size : size;
}

/* `row` gets the plane's first `channels`, pixel by pixel. */
static void load_row(const npr_plane *plane, int y, int channels, double *row) {
#define LOAD(type, convert)                                                                        \
    for (ptrdiff_t x = 0; x < width; x++) {                                                        \
        type value;                                                                                \
        memcpy(&value, from + x * stride, sizeof value);                                           \
        to[x * channels] = (double)convert(value);                                                 \
    }                                                                                              \
    break
    ptrdiff_t width = plane->width;
    ptrdiff_t stride = plane->strides[1];
    int sign = plane->kind == 'i' ? -1 : 1;
    for (int c = 0; c < channels; c++) {
        const char *from = plane->data + y * plane->strides[0] + c * plane->strides[2];
        double *to = row + c;
        // clang-format off
        switch (plane->kind == 'f' ? 16 * plane->item : sign * plane->item) {
        case 16 * 2: LOAD(uint16_t, from_half);
        case 16 * 4: LOAD(float, +);
        case 16 * 8: LOAD(double, +);
        case 1: LOAD(uint8_t, +);
        case 2: LOAD(uint16_t, +);
        case 4: LOAD(uint32_t, +);
        case 8: LOAD(uint64_t, +);
        case -1: LOAD(int8_t, +);
        case -2: LOAD(int16_t, +);
        case -4: LOAD(int32_t, +);
        default: LOAD(int64_t, +);
        }
        // clang-format on
    }
#undef LOAD
}

NPR_INLINE double lesser(double a, double b) {
    return a < b ? a : b;
}

NPR_INLINE double greater(double a, double b) {
    return a > b ? a : b;
}

NPR_INLINE void widen(npr_range *range, double value) {
    range->low = lesser(value, range->low);
    range->high = greater(value, range->high);
    range->has_nan |= isnan(value) != 0;
}

typedef struct conversion {
    const npr_plane *plane;
    const void *rule;
    void *out;
    int channels; /* that are read */
    void (*convert_row)(const struct conversion *c, const double *row, int y, npr_range *range);
    npr_range *ranges; /* by band */
    atomic_bool failed;
} conversion;

static void convert_band(void *shared, int32_t band) {
    conversion *c = shared;
    double *row = malloc((size_t)c->plane->width * MOST_CHANNELS * sizeof *row);
    npr_range range = NPR_NO_RANGE;
    int top = band * NPR_ROWS_IN_A_BAND;
    for (int y = top; row && y < top + NPR_ROWS_IN_A_BAND && y < c->plane->height; y++) {
        load_row(c->plane, y, c->channels, row);
        c->convert_row(c, row, y, &range);
    }
    if (!row) {
        c->failed = true;
    }
    c->ranges[band] = range;
    free(row);
}

static bool convert(conversion *c, npr_range *range) {
    int bands = npr_bands_in(c->plane->height);
    c->ranges = malloc(((size_t)bands + 1) * sizeof *c->ranges);
    if (!c->ranges) {
        return false;
    }
    npr_parallel_for(bands, convert_band, c);
    for (const npr_range *own = c->ranges; own < c->ranges + bands; own++) {
        *range = (npr_range){lesser(own->low, range->low), greater(own->high, range->high),
                             greater(own->greatest_negative, range->greatest_negative),
                             own->has_nan || range->has_nan};
    }
    free(c->ranges);
    return !c->failed;
}

static void convert_zbuffer_row(const conversion *c, const double *row, int y, npr_range *range) {
    const npr_depth_rule rule = *(const npr_depth_rule *)c->rule;
    float *out = (float *)c->out + (size_t)y * (size_t)c->plane->width;
    npr_range seen = *range;
    for (int x = 0; x < c->plane->width; x++) {
        double level = row[x] < INFINITY ? row[x] / rule.top : 1;
        double z = rule.orthographic ? rule.near + level * (rule.far - rule.near)
                                     : rule.near / (1 - level * (1 - rule.near / rule.far));
        widen(&seen, level);
        out[x] = level > 0 && level < 1 ? (float)z : 0;
    }
    *range = seen;
}

static void convert_depth_row(const conversion *c, const double *row, int y, npr_range *range) {
    const npr_depth_rule rule = *(const npr_depth_rule *)c->rule;
    float *out = (float *)c->out + (size_t)y * (size_t)c->plane->width;
    npr_range seen = *range;
    for (int x = 0; x < c->plane->width; x++) {
        float depth = fabs(row[x]) < NPR_NOTHING_BEYOND ? (float)row[x] : 0;
        widen(&seen, depth);
        seen.greatest_negative = greater(depth < 0 ? depth : -INFINITY, seen.greatest_negative);
        out[x] = depth > 0 && depth < (float)rule.beyond ? depth : 0;
    }
    *range = seen;
    const double (*m)[3] = rule.to_ray;
    for (int x = 0; m[0][0] != 0 && x < c->plane->width; x++) {
        double across = m[0][0] * x + m[0][1] * y + m[0][2];
        double down = m[1][0] * x + m[1][1] * y + m[1][2];
        out[x] = (float)(out[x] / sqrt(1 + across * across + down * down));
    }
}

bool npr_convert_depth(const npr_plane *plane, const void *rule, void *out, npr_range *range) {
    bool is_zbuffer = ((const npr_depth_rule *)rule)->top > 0;
    conversion c = {.plane = plane,
                    .rule = rule,
                    .out = out,
                    .channels = 1,
                    .convert_row = is_zbuffer ? convert_zbuffer_row : convert_depth_row};
    return convert(&c, range);
}

static void convert_normal_row(const conversion *c, const double *row, int y, npr_range *range) {
    const npr_normal_rule rule = *(const npr_normal_rule *)c->rule;
    float *out = (float *)c->out + 3 * (size_t)y * (size_t)c->plane->width;
    for (int x = 0; x < c->plane->width; x++, row += 3, out += 3) {
        double v[3];
        for (int i = 0; i < 3; i++) {
            v[i] = (fabs(row[i]) <= FLT_MAX ? row[i] : 0) * rule.scale + rule.offset;
        }
        double squared = v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
        double gain = 1;
        if (fabs(squared - 1) >= exact_enough) {
            double length = squared > 0 ? sqrt(squared) : 0;
            gain = length == 0 || fabs(length - 1) > rule.most_error ? 0 : 1 / length;
        }
        for (int i = 0; i < 3; i++) {
            const double *turn = rule.turn[i];
            out[i] = (float)(gain * (turn[0] * v[0] + turn[1] * v[1] + turn[2] * v[2]));
        }
    }
}

bool npr_convert_normals(const npr_plane *plane, const void *rule, void *out, npr_range *range) {
    conversion c = {
        .plane = plane, .rule = rule, .out = out, .channels = 3, .convert_row = convert_normal_row};
    return convert(&c, range);
}

NPR_INLINE uint8_t byte_of(double share) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is never negative
    return (uint8_t)(UINT8_MAX * lesser(greater(share, 0), 1) + 0.5);
}

/* The brightest channel is rolled off toward white, and the others with it, which keeps the hue. */
NPR_INLINE void encode_light(const double *rgb, double exposure, uint8_t *out) {
    const double knee = 0.75;     /* light below this is left as it is */
    const double brightest = 1e6; /* stands in for infinity, to which a half float may overflow */
    double gain = exposure > 0 ? exposure : 1;
    double peak = gain * lesser(greater(rgb[0], greater(rgb[1], rgb[2])), brightest);
    if (exposure > 0 && peak > knee) {
        gain *= (1 - (1 - knee) * exp((knee - peak) / (1 - knee))) / peak;
    }
    for (int i = 0; i < 3; i++) {
        out[i] = npr_to_srgb((float)(gain * lesser(rgb[i], brightest)));
    }
}

static void convert_color_row(const conversion *c, const double *row, int y, npr_range *range) {
    const npr_color_rule rule = *(const npr_color_rule *)c->rule;
    const int from = c->channels;
    const int to = from % 2 ? 3 : 4;
    const double scale = 1 / rule.top;
    uint8_t *out = (uint8_t *)c->out + (size_t)to * (size_t)y * (size_t)c->plane->width;
    npr_range seen = *range;
    for (int x = 0, width = c->plane->width; x < width; x++, row += from, out += to) {
        double rgb[3];
        for (int i = 0; i < 3; i++) {
            rgb[i] = scale * row[from < 3 ? 0 : i];
            widen(&seen, rgb[i]);
            out[i] = byte_of(rgb[i]);
        }
        if (rule.is_linear) {
            encode_light(rgb, rule.exposure, out);
        }
        if (to == 4) {
            widen(&seen, scale * row[from - 1]);
            out[3] = byte_of(scale * row[from - 1]);
        }
    }
    *range = seen;
}

bool npr_convert_colors(const npr_plane *plane, const void *rule, void *out, npr_range *range) {
    conversion c = {.plane = plane,
                    .rule = rule,
                    .out = out,
                    .channels = plane->channels,
                    .convert_row = convert_color_row};
    return convert(&c, range);
}

bool npr_is_plain_depth(const float *depths, size_t count, float beyond) {
    int strays = 0;
    beyond = beyond < NPR_NOTHING_BEYOND ? beyond : NPR_NOTHING_BEYOND;
    for (size_t i = 0; i < count; i++) {
        strays |= !(depths[i] >= 0) | !(depths[i] < beyond);
    }
    return !strays;
}

NPR_DISPATCHED(find_strays, (v, count, found), const float *v, size_t count, bool *found) {
    int strays = 0;
    for (size_t i = 0; i < 3 * count; i += 3) {
        float squared = v[i] * v[i] + v[i + 1] * v[i + 1] + v[i + 2] * v[i + 2];
        strays |= !(fabsf(squared - 1) < exact_enough / 2) & (squared != 0);
    }
    *found = strays;
}

bool npr_are_unit_or_zero(const float *normals, size_t count) {
    bool found = false;
    find_strays(normals, count, &found);
    return !found;
}
