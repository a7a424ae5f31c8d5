/* A run of pixels that has its form already is only checked. Any other is read as doubles, and is
 * checked and converted while it is in the cache. */
#include "buffers/buffers.h"
#include "image/texture.h"
#include "parallel.h"
#include "simd.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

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

/* `width` pixels from (x, y), and where their converted values go. */
typedef struct {
    const npr_source *source;
    int x, y, width;
    void *out;
} run;

static const char *start_of(run r) {
    const npr_plane *plane = &r.source->plane;
    return plane->data + r.y * plane->strides[0] + r.x * plane->strides[1];
}

/* `row` gets the plane's first `channels`, pixel by pixel. */
static void load_run(run r, int channels, double *row) {
#define LOAD(type, convert)                                                                        \
    for (ptrdiff_t x = 0; x < width; x++) {                                                        \
        type value;                                                                                \
        memcpy(&value, from + x * stride, sizeof value);                                           \
        to[x * channels] = (double)convert(value);                                                 \
    }                                                                                              \
    break
    const npr_plane *plane = &r.source->plane;
    ptrdiff_t width = r.width;
    ptrdiff_t stride = plane->strides[1];
    int sign = plane->kind == 'i' ? -1 : 1;
    for (int c = 0; c < channels; c++) {
        const char *from = start_of(r) + c * plane->strides[2];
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

static void convert_zbuffer(run r, const double *row, npr_range *range) {
    const npr_depth_rule rule = r.source->rule.depth;
    float *out = r.out;
    npr_range seen = *range;
    for (int x = 0; x < r.width; x++) {
        double level = row[x] < INFINITY ? row[x] / rule.top : 1;
        double z = rule.orthographic ? rule.near + level * (rule.far - rule.near)
                                     : rule.near / (1 - level * (1 - rule.near / rule.far));
        widen(&seen, level);
        out[x] = level > 0 && level < 1 ? (float)z : 0;
    }
    *range = seen;
}

static void convert_depths(run r, const double *row, npr_range *range) {
    const npr_depth_rule rule = r.source->rule.depth;
    float *out = r.out;
    npr_range seen = *range;
    for (int x = 0; x < r.width; x++) {
        float depth = fabs(row[x]) < NPR_NOTHING_BEYOND ? (float)row[x] : 0;
        widen(&seen, depth);
        seen.greatest_negative = greater(depth < 0 ? depth : -INFINITY, seen.greatest_negative);
        out[x] = depth > 0 && depth < (float)rule.beyond ? depth : 0;
    }
    *range = seen;
    const double (*m)[3] = rule.to_ray;
    for (int x = 0; m[0][0] != 0 && x < r.width; x++) {
        double across = m[0][0] * (r.x + x) + m[0][1] * r.y + m[0][2];
        double down = m[1][0] * (r.x + x) + m[1][1] * r.y + m[1][2];
        out[x] = (float)(out[x] / sqrt(1 + across * across + down * down));
    }
}

static void convert_normals(run r, const double *row) {
    const npr_normal_rule rule = r.source->rule.normal;
    float *out = r.out;
    for (int x = 0; x < r.width; x++, row += 3, out += 3) {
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

static void convert_colors(run r, const double *row, npr_range *range) {
    const npr_color_rule rule = r.source->rule.color;
    const int from = r.source->plane.channels;
    const int to = from % 2 ? 3 : 4;
    const double scale = 1 / rule.top;
    uint8_t *out = r.out;
    npr_range seen = *range;
    for (int x = 0; x < r.width; x++, row += from, out += to) {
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

/* As unsigned numbers, the bits of depths are in order, and those of NaN and of negative ones lie
 * above them all. */
NPR_DISPATCHED(find_most, (depths, count, found), const char *depths, size_t count,
               uint32_t *found) {
    uint32_t most = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = 0;
        memcpy(&bits, depths + i * sizeof bits, sizeof bits);
        most = bits > most ? bits : most;
    }
    *found = most;
}

static bool is_plain_depth(run r, npr_range *range) {
    const npr_depth_rule *rule = &r.source->rule.depth;
    uint32_t bits = UINT32_MAX;
    if (rule->top == 0 && rule->to_ray[0][0] == 0) {
        find_most(start_of(r), (size_t)r.width, &bits);
    }
    float most = 0;
    memcpy(&most, &bits, sizeof most);
    bool is_plain = !signbit(most) && most < (float)rule->beyond && most < NPR_NOTHING_BEYOND;
    if (is_plain) {
        widen(range, most);
    }
    return is_plain;
}

NPR_DISPATCHED(find_strays, (v, count, found), const float *v, size_t count, bool *found) {
    int strays = 0;
    for (size_t i = 0; i < 3 * count; i += 3) {
        float squared = v[i] * v[i] + v[i + 1] * v[i + 1] + v[i + 2] * v[i + 2];
        strays |= !(fabsf(squared - 1) < exact_enough / 2) & (squared != 0);
    }
    *found = strays;
}

static bool are_plain_normals(run r) {
    const npr_normal_rule *rule = &r.source->rule.normal;
    bool differs = rule->scale != 1 || rule->offset != 0;
    for (int i = 0; i < 9; i++) {
        differs |= rule->turn[i / 3][i % 3] != (i % 4 == 0);
    }
    if (!differs) {
        find_strays((const float *)start_of(r), (size_t)r.width, &differs);
    }
    return !differs;
}

static ptrdiff_t pixel_bytes(const npr_source *source) {
    return npr_channels_of(source) * (ptrdiff_t)(source->kind == NPR_COLORS ? 1 : sizeof(float));
}

static bool has_its_form(run r, npr_range *range) {
    const npr_source *source = r.source;
    const npr_plane *plane = &source->plane;
    bool is_color = source->kind == NPR_COLORS;
    bool is_laid_out = plane->kind == (is_color ? 'u' : 'f') && plane->item == (is_color ? 1 : 4) &&
                       plane->channels == npr_channels_of(source) &&
                       plane->strides[1] == pixel_bytes(source) &&
                       (plane->channels == 1 || plane->strides[2] == plane->item) &&
                       (uintptr_t)start_of(r) % (size_t)plane->item == 0;
    return is_laid_out && (is_color                     ? !source->rule.color.is_linear
                           : source->kind == NPR_DEPTHS ? is_plain_depth(r, range)
                                                        : are_plain_normals(r));
}

const void *npr_converted_run(const npr_source *source, int x, int y, int count, double *scratch,
                              void *out, npr_range *range) {
    run r = {source, x, y, count, out};
    if (has_its_form(r, range)) {
        return start_of(r);
    }
    load_run(r, source->kind == NPR_COLORS ? source->plane.channels : npr_channels_of(source),
             scratch);
    if (source->kind == NPR_COLORS) {
        convert_colors(r, scratch, range);
    } else if (source->kind == NPR_NORMALS) {
        convert_normals(r, scratch);
    } else {
        (source->rule.depth.top > 0 ? convert_zbuffer : convert_depths)(r, scratch, range);
    }
    return out;
}

bool npr_is_converted(const npr_source *source) {
    const npr_plane *plane = &source->plane;
    run whole = {source, 0, 0, plane->width * plane->height, NULL};
    npr_range range = NPR_NO_RANGE;
    return plane->strides[0] == plane->width * plane->strides[1] && has_its_form(whole, &range);
}

npr_range npr_joined_ranges(npr_range a, npr_range b) {
    return (npr_range){lesser(a.low, b.low), greater(a.high, b.high),
                       greater(a.greatest_negative, b.greatest_negative), a.has_nan || b.has_nan};
}

typedef struct {
    const npr_source *source;
    char *out;
    npr_range *ranges; /* by band */
    atomic_bool failed;
} conversion;

static void convert_band(void *shared, int32_t band) {
    conversion *c = shared;
    const npr_plane *plane = &c->source->plane;
    double *scratch = malloc((size_t)plane->width * NPR_MOST_CHANNELS * sizeof *scratch);
    size_t bytes = (size_t)(plane->width * pixel_bytes(c->source));
    npr_range range = NPR_NO_RANGE;
    int top = band * NPR_ROWS_IN_A_BAND;
    for (int y = top; scratch && y < top + NPR_ROWS_IN_A_BAND && y < plane->height; y++) {
        char *out = c->out + (size_t)y * bytes;
        const void *row = npr_converted_run(c->source, 0, y, plane->width, scratch, out, &range);
        if (row != out) {
            memcpy(out, row, bytes);
        }
    }
    if (!scratch) {
        c->failed = true;
    }
    c->ranges[band] = range;
    free(scratch);
}

bool npr_convert(const npr_source *source, void *out, npr_range *range) {
    int bands = npr_bands_in(source->plane.height);
    conversion c = {
        .source = source, .out = out, .ranges = malloc(((size_t)bands + 1) * sizeof *range)};
    if (!c.ranges) {
        return false;
    }
    npr_parallel_for(bands, convert_band, &c);
    for (int i = 0; i < bands; i++) {
        *range = npr_joined_ranges(*range, c.ranges[i]);
    }
    free(c.ranges);
    return !c.failed;
}
