#include "tiles.h"

#include "simd.h"

#include <stdlib.h>
#include <string.h>

enum { LEVELS = 5 }; /* squares of 1 to 16 tiles a side */

typedef struct {
    uint8_t *levels; /* at a square's first tile, 1 + the logarithm of its side; otherwise 0 */
    int across, down;
} grid;

/* For each of four texels, whether both are opaque and a channel plainly differs. */
NPR_INLINE int4 differ(byte16 a, byte16 b) {
    enum { FAINTEST = 4 }; /* a slower change of colour gives no line that can be seen */
    const byte16 alpha = {0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255};
    byte16 apart = (byte16)(NPR_PICK(a > b, a - b, b - a));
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

static int tile_at(int pixel, float scale, int count) {
    int tile = pixel < 0 ? 0 : (int)(((float)pixel + 0.5F) * scale);
    return tile < count ? tile : count - 1;
}

/* Marks what is within the margins of pixels of the page, ends included. */
static void mark_box(const npr_region *region, grid g, int left, int top, int right, int bottom) {
    float scale = 1 / (float)(NPR_TILE * region->cell);
    left = tile_at(left - region->margin_x, scale, g.across);
    right = tile_at(right + region->margin_x, scale, g.across);
    bottom = tile_at(bottom + region->margin_y, scale, g.down);
    for (int row = tile_at(top - region->margin_y, scale, g.down); row <= bottom; row++) {
        memset(g.levels + (size_t)row * (size_t)g.across + left, 1, (size_t)(right + 1 - left));
    }
}

/* A bit for each of a tile's columns that has any pixel. */
static unsigned columns_of(unsigned bits) {
    return (bits | bits >> 4U | bits >> 8U | bits >> 12U) & 15U;
}

static unsigned bits_of(const npr_region *region, npr_tile tile) {
    unsigned kinds = region->pixels;
    return kinds == NPR_COVERED_PIXELS ? tile.covered
                                       : (kinds & NPR_EDGE_PIXELS ? tile.edge : 0U) |
                                             (kinds & NPR_PAINTED_PIXELS ? tile.painted : 0U);
}

static void mark(const npr_region *region, grid g) {
    const unsigned full = 0xFFFF;
    const npr_tile_map *map = region->map;
    int end = region->right < map->across ? region->right : map->across;
    for (int y = region->top; y < map->down && y < region->bottom; y++) {
        const npr_tile *tiles = map->tiles + (size_t)y * (size_t)map->across;
        for (int x = region->left; x < end; x++) {
            unsigned bits = bits_of(region, tiles[x]);
            if (!bits) {
                continue;
            }
            int left = NPR_TILE * x + __builtin_ctz(columns_of(bits));
            while (bits == full && x + 1 < end && bits_of(region, tiles[x + 1]) == full) {
                x++;
            }
            mark_box(region, g, left, NPR_TILE * y + __builtin_ctz(bits) / 4,
                     NPR_TILE * x + 31 - __builtin_clz(columns_of(bits)),
                     NPR_TILE * y + (31 - __builtin_clz(bits)) / 4);
        }
    }
}

/* Joins each four squares of one size that make a square of the next. */
static void merge(grid g, uint8_t level) {
    int side = 1 << (level - 1);
    for (int y = 0; y + 2 * side <= g.down; y += 2 * side) {
        uint8_t *upper = g.levels + (size_t)y * (size_t)g.across;
        uint8_t *lower = upper + (size_t)side * (size_t)g.across;
        for (int x = 0; x + 2 * side <= g.across; x += 2 * side) {
            if ((upper[x] == level) & (upper[x + side] == level) & (lower[x] == level) &
                (lower[x + side] == level)) {
                upper[x]++;
                upper[x + side] = lower[x] = lower[x + side] = 0;
            }
        }
    }
}

/* The first byte from `x` that is not 0, or `end`. Most are, so they are passed eight at a time. */
static int next_set(const uint8_t *bytes, int x, int end) {
    for (uint64_t eight = 0; x + 8 <= end; x += 8) {
        memcpy(&eight, bytes + x, sizeof eight);
        if (eight) {
            break;
        }
    }
    while (x < end && !bytes[x]) {
        x++;
    }
    return x;
}

npr_square *npr_region_squares(const npr_region *region, int width, int height, int largest,
                               size_t *count) {
    grid g = {.across = npr_tiles_in(width), .down = npr_tiles_in(height)};
    size_t tiles = (size_t)g.across * (size_t)g.down;
    g.levels = calloc(tiles, 1);
    if (!g.levels) {
        return NULL;
    }
    mark(region, g);
    for (int level = 1; level < LEVELS && NPR_TILE << level <= largest; level++) {
        merge(g, (uint8_t)level);
    }
    unsigned total = 0;
    for (size_t i = 0; i < tiles; i++) {
        total += g.levels[i] > 0;
    }
    npr_square *squares = malloc(((size_t)total + 1) * sizeof *squares);
    *count = 0;
    for (int y = 0; squares && y < g.down; y++) {
        const uint8_t *levels = g.levels + (size_t)y * (size_t)g.across;
        for (int x = next_set(levels, 0, g.across); x < g.across;
             x = next_set(levels, x + 1, g.across)) {
            int side = 1 << (levels[x] - 1);
            squares[(*count)++] =
                (npr_square){(float)(2 * x + side) / (float)g.across - 1,
                             (float)(2 * y + side) / (float)g.down - 1, (float)(NPR_TILE * side)};
        }
    }
    free(g.levels);
    return squares;
}
