/* The mean albedo of each pixel, from the nine samples at its centre, sides and corners. Most
 * styles read nothing finer. */
#include "raster/band.h"

enum { EVEN_SPREAD = 1 }; /* by which a channel may differ among samples of one colour */

typedef uint8_t byte4 __attribute__((vector_size(4)));

/* Whether the nine are opaque, and hardly differ from the one at the centre. */
NPR_INLINE bool is_even(const uint8_t *first, size_t stride) {
    int32_t centre = 0;
    memcpy(&centre, first + stride + 4, sizeof centre);
    byte16 own = (byte16)((int4){0} + centre);
    byte16 apart = {0};
    for (size_t row = 0; row < 3; row++) {
        int32_t three[3];
        memcpy(three, first + row * stride, sizeof three);
        byte16 others = (byte16)(int4){three[0], three[1], three[2], centre};
        apart |= (byte16)(byte16_apart(others, own) > EVEN_SPREAD);
    }
    return own[3] == UINT8_MAX && !int4_bits((int4)apart != 0);
}

/* Writes the mean of what is covered, or zeros. */
NPR_INLINE void mix_samples(const uint8_t *first, size_t stride, uint8_t *out) {
    int4 sum = {0};
    for (size_t i = 0; i < 9; i++) {
        const uint8_t *bytes = first + i / 3 * stride + i % 3 * 4;
        int4 own = {bytes[0], bytes[1], bytes[2], bytes[3]};
        sum += own * (int)((1 + i / 3 % 2) * (1 + i % 3 % 2));
    }
    float4 mean = __builtin_convertvector(sum, float4) * (UINT8_MAX / npr_most((float)sum[3], 1));
    mean = float4_min(mean, (float4){0} + UINT8_MAX);
    byte4 bytes = __builtin_convertvector(__builtin_convertvector(mean + 0.5F, int4), byte4);
    memcpy(out, &bytes, sizeof bytes);
}

NPR_DISPATCHED(mix_row_of_tiles, (stage, index), const npr_stage *stage, int32_t index) {
    const npr_raster_targets to = stage->to;
    int width = stage->raster.width;
    int rows = npr_lesser(NPR_TILE, stage->raster.height - NPR_TILE * index);
    size_t stride = 4 * (size_t)stage->columns;
    size_t top = NPR_TILE * (size_t)index;
    memset(to.mean_albedo + 4 * top * (size_t)width, 0, 4 * (size_t)rows * (size_t)width);
    const npr_tile *tiles = to.tiles + (size_t)index * (size_t)npr_tiles_in(width);
    for (int t = 0; t < npr_tiles_in(width); t++) {
        for (unsigned bits = tiles[t].covered; bits; bits &= bits - 1) {
            unsigned bit = (unsigned)__builtin_ctz(bits);
            size_t x = NPR_TILE * (size_t)t + bit % NPR_TILE;
            size_t y = top + bit / NPR_TILE;
            const uint8_t *first = to.albedo + 2 * y * stride + 8 * x;
            uint8_t *out = to.mean_albedo + 4 * (y * (size_t)width + x);
            if (is_even(first, stride)) {
                memcpy(out, first + stride + 4, 4);
            } else {
                mix_samples(first, stride, out);
            }
        }
    }
}

void npr_mix_albedo(const npr_stage *stage, int band) {
    const int rows = NPR_BAND_ROWS / 2 / NPR_TILE;
    int end = npr_lesser((band + 1) * rows, npr_tiles_in(stage->raster.height));
    for (int row = band * rows; row < end; row++) {
        mix_row_of_tiles(stage, row);
    }
}
