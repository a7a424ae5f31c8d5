/* How much of each pixel the strokes cover. Each segment is a cone with round ends. */
#include "parallel.h"
#include "trace/trace.h"

#include <string.h>

enum { COVER, OFFSET_X, OFFSET_Y, HALF_WIDTH }; /* a texel's bytes */
enum { ZERO_BYTE = 127 };
enum { MOST_BANDS = 8, FEWEST_ROWS = 64 }; /* each band of rows looks at every segment */
/* Without antialiasing, a line is either left out or drawn wide enough not to break up. */
static const float faintest_half_width = 0.15F, unbroken_half_width = 0.52F;

static float cover_of(float half_width, float gap, bool antialias) {
    if (antialias) {
        return npr_ramp(0, 1, half_width - gap + 0.5F) - npr_ramp(0, 1, -half_width - gap + 0.5F);
    }
    return (float)(half_width > faintest_half_width &&
                   gap < npr_greater(half_width, unbroken_half_width));
}

static uint8_t byte_of(float value) {
    return (uint8_t)(npr_lesser(npr_greater(value, 0), UINT8_MAX) + 0.5F);
}

static int squared_offset(const uint8_t *texel) {
    int x = texel[OFFSET_X] - ZERO_BYTE;
    int y = texel[OFFSET_Y] - ZERO_BYTE;
    return x * x + y * y;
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
static void draw_segment(const npr_tracing *t, const npr_dot *a, int first, int end,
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
        for (int x = left; x < right; x++, texel += 4) {
            float dx = a->x - (float)x - 0.5F;
            float dy = a->y - (float)y - 0.5F;
            float share = npr_lesser(npr_greater(-(dx * way_x + dy * way_y) * inverse, 0), 1);
            dx += share * way_x;
            dy += share * way_y;
            float half_width = (a->width + share * (b->width - a->width)) / 2;
            uint8_t cover =
                byte_of(UINT8_MAX * cover_of(half_width, npr_length(dx, dy), t->antialias));
            if (!cover || cover < texel[COVER]) {
                continue;
            }
            uint8_t own[4] = {cover, byte_of(ZERO_BYTE + dx * to_byte),
                              byte_of(ZERO_BYTE + dy * to_byte), byte_of(2 * half_width * to_byte)};
            if (cover > texel[COVER] || squared_offset(own) < squared_offset(texel)) {
                memcpy(texel, own, sizeof own);
            }
        }
    }
}

static void draw_band(void *shared, int32_t band) {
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
