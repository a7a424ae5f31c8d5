/* How much of each pixel the strokes cover. Each segment is a cone with round ends. */
#include "parallel.h"
#include "simd.h"
#include "trace/trace.h"

#include <string.h>

enum { COVER, OFFSET_X, OFFSET_Y, HALF_WIDTH }; /* a texel's bytes */
enum { ZERO_BYTE = 127 };
enum { MOST_BANDS = 8, FEWEST_ROWS = 64 }; /* each band of rows looks at every segment */
/* Without antialiasing, a line is either left out or drawn wide enough not to break up. */
static const float faintest_half_width = 0.15F, unbroken_half_width = 0.52F;

NPR_INLINE float4 cover_of(float4 half_widths, float4 gaps, bool antialias) {
    if (antialias) {
        return float4_clamp(half_widths - gaps + 0.5F, 0, 1) -
               float4_clamp(-half_widths - gaps + 0.5F, 0, 1);
    }
    int4 is_covered =
        (half_widths > faintest_half_width) & ((gaps < half_widths) | (gaps < unbroken_half_width));
    return __builtin_convertvector(-is_covered, float4);
}

NPR_INLINE int4 bytes_of(float4 values) {
    return __builtin_convertvector(float4_clamp(values, 0, UINT8_MAX) + 0.5F, int4);
}

NPR_INLINE int4 byte_in(int4 texels, int byte) {
    return texels >> 8 * byte & UINT8_MAX;
}

NPR_INLINE int4 squared_offsets(int4 texels) {
    int4 x = byte_in(texels, OFFSET_X) - ZERO_BYTE;
    int4 y = byte_in(texels, OFFSET_Y) - ZERO_BYTE;
    return x * x + y * y;
}

/* Four texels keep the stroke that covers them most, or of two that cover alike, the nearer. Only
 * the first `count` may change, and the row has `room` for so many. */
NPR_INLINE void keep_stronger(uint8_t *texels, int4 own, int count, int room) {
    int4 old = {0};
    npr_copy_lanes(&old, texels, 4, room);
    int4 gain = byte_in(own, COVER) - byte_in(old, COVER);
    int4 wins = (gain > 0) | ((gain == 0) & (byte_in(own, COVER) > 0) &
                              (squared_offsets(own) < squared_offsets(old)));
    own = NPR_PICK(wins & ((int4){0, 1, 2, 3} < count), own, old);
    npr_copy_lanes(texels, &own, 4, room);
}

static int clamped(float at, int first, int last) {
    return (int)npr_lesser(npr_greater(at, (float)first), (float)last);
}

typedef struct {
    const npr_tracing *tracing;
    const npr_curves *curves;
    uint8_t *texels;
    int band_rows;
} page;

/* In the rows from `first` up to `end`. */
NPR_INLINE void draw_segment(const npr_tracing *t, const npr_dot *a, int first, int end,
                             uint8_t *texels) {
    const npr_dot *b = a + 1;
    float reach = npr_greater(npr_greater(a->width, b->width) / 2, 0.02F) + 0.5F;
    int top = clamped(npr_lesser(a->y, b->y) - reach + 0.5F, first, end);
    int bottom = clamped(npr_greater(a->y, b->y) + reach + 0.5F, first, end);
    if (top >= bottom) {
        return;
    }
    int left = clamped(npr_lesser(a->x, b->x) - reach + 0.5F, 0, t->width);
    int right = clamped(npr_greater(a->x, b->x) + reach + 0.5F, 0, t->width);
    float way_x = b->x - a->x;
    float way_y = b->y - a->y;
    float inverse = 1 / (way_x * way_x + way_y * way_y + 1e-9F);
    float to_byte = ZERO_BYTE / t->reach;
    for (int y = top; y < bottom; y++) {
        uint8_t *texel = texels + 4 * ((size_t)y * (size_t)t->width + (size_t)left);
        for (int x = left; x < right; x += 4, texel += sizeof(int4)) {
            float4 dx = a->x - ((float)x + (float4){0, 1, 2, 3}) - 0.5F;
            float4 dy = (float4){0} + (a->y - (float)y - 0.5F);
            float4 share = float4_clamp(-(dx * way_x + dy * way_y) * inverse, 0, 1);
            dx += share * way_x;
            dy += share * way_y;
            float4 half_widths = (a->width + share * (b->width - a->width)) / 2;
            float4 cover = cover_of(half_widths, float4_sqrt(dx * dx + dy * dy), t->antialias);
            int4 own = bytes_of(UINT8_MAX * cover) << 8 * COVER |
                       bytes_of(ZERO_BYTE + dx * to_byte) << 8 * OFFSET_X |
                       bytes_of(ZERO_BYTE + dy * to_byte) << 8 * OFFSET_Y |
                       (int4)((unsigned4)bytes_of(2 * half_widths * to_byte) << 8 * HALF_WIDTH);
            keep_stronger(texel, own, right - x, t->width - x);
        }
    }
}

NPR_DISPATCHED(draw_band, (shared, band), void *shared, int32_t band) {
    const page p = *(const page *)shared;
    const npr_tracing t = *p.tracing;
    int first = band * p.band_rows;
    int end = first + p.band_rows < t.height ? first + p.band_rows : t.height;
    size_t stride = 4 * (size_t)t.width;
    memset(p.texels + (size_t)first * stride, 0, (size_t)(end - first) * stride);
    const npr_curve *all = p.curves->curves.items;
    const npr_dot *dots = p.curves->dots.items;
    for (const npr_curve *c = all; c < all + p.curves->curves.count; c++) {
        for (const npr_dot *a = dots + c->first; a + 1 < dots + c->first + c->count; a++) {
            if (a[0].width + a[1].width > 0) {
                draw_segment(&t, a, first, end, p.texels);
            }
        }
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): the bands write to `texels`
void npr_draw_curves(const npr_tracing *tracing, const npr_curves *curves, uint8_t *texels) {
    int rows = tracing->height / MOST_BANDS + 1;
    page p = {tracing, curves, texels, rows > FEWEST_ROWS ? rows : FEWEST_ROWS};
    npr_parallel_for((tracing->height + p.band_rows - 1) / p.band_rows, draw_band, &p);
}
