#include "tiles.h"

#include "simd.h"

/* For each of four texels, whether both are opaque and a channel plainly differs. */
NPR_INLINE int4 differ(byte16 a, byte16 b) {
    enum { FAINTEST = 4 }; /* a slower change of colour gives no line that can be seen */
    const byte16 alpha = {0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255};
    byte16 apart = byte16_apart(a, b);
    byte16 clear = (byte16)((a == 0) | (b == 0));
    return ((int4)((byte16)(apart >= FAINTEST) & ~alpha) != 0) & ((int4)(clear & alpha) == 0);
}

/* Four texels, of which those past `room` are clear. */
NPR_INLINE byte16 load_texels(const uint8_t *from, int room) {
    byte16 texels = {0};
    npr_copy_lanes(&texels, from, 4, room);
    return texels;
}

void npr_mark_painted(const uint8_t *texels, int width, int height, int top, int end,
                      npr_tile *tiles) {
    size_t stride = 4 * (size_t)width;
    for (int y = top; y < height && y < end; y++) {
        npr_tile *tile = tiles + (size_t)(y / NPR_TILE) * (size_t)npr_tiles_in(width);
        size_t down = y + 1 < height ? stride : 0;
        for (int x = 0; x < width; x += NPR_TILE, tile++) {
            if (!tile->covered) {
                continue;
            }
            const uint8_t *at = texels + (size_t)y * stride + 4 * (size_t)x;
            byte16 own = load_texels(at, width - x);
            int4 painted = differ(own, load_texels(at + down, width - x)) |
                           differ(own, load_texels(at + 4, width - x - 1));
            tile->painted |=
                (uint16_t)(int4_bits(painted) << (unsigned)(NPR_TILE * (y % NPR_TILE)));
        }
    }
}
