#include "tiles.h"

#include <stdlib.h>
#include <string.h>

enum { LEVELS = 5 }; /* squares of 1 to 16 tiles a side; every driver draws points that large */

typedef struct {
    uint8_t *levels; /* at a square's first tile, 1 + the logarithm of its side; otherwise 0 */
    int across, down;
} grid;

static int tile_at(int pixel, float scale, int count) {
    int tile = pixel < 0 ? 0 : (int)(((float)pixel + 0.5F) * scale);
    return tile < count ? tile : count - 1;
}

static void mark(const npr_region *region, grid g) {
    const npr_tile_map *map = region->map;
    float scale = 1 / (float)(NPR_TILE * region->cell);
    for (int y = 0; y < map->down; y++) {
        for (int x = 0; x < map->across; x++) {
            npr_tile tile = map->tiles[(size_t)y * (size_t)map->across + (size_t)x];
            unsigned bits = region->rough ? tile.rough : tile.subject;
            if (!bits) {
                continue;
            }
            unsigned columns = (bits | bits >> 4U | bits >> 8U | bits >> 12U) & 15U;
            int left = NPR_TILE * x + __builtin_ctz(columns) - region->margin_x;
            int right = NPR_TILE * x + 31 - __builtin_clz(columns) + region->margin_x;
            int top = NPR_TILE * y + __builtin_ctz(bits) / 4 - region->margin_y;
            int bottom = NPR_TILE * y + (31 - __builtin_clz(bits)) / 4 + region->margin_y;
            left = tile_at(left, scale, g.across);
            right = tile_at(right, scale, g.across);
            bottom = tile_at(bottom, scale, g.down);
            for (int row = tile_at(top, scale, g.down); row <= bottom; row++) {
                uint8_t *levels = g.levels + (size_t)row * (size_t)g.across;
                if (left == right) {
                    levels[left] = 1;
                } else {
                    memset(levels + left, 1, (size_t)right - (size_t)left + 1);
                }
            }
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

npr_square *npr_region_squares(const npr_region *region, int width, int height, size_t *count) {
    grid g = {.across = npr_tiles_in(width), .down = npr_tiles_in(height)};
    size_t tiles = (size_t)g.across * (size_t)g.down;
    g.levels = calloc(tiles, 1);
    if (!g.levels) {
        return NULL;
    }
    mark(region, g);
    for (int level = 1; level < LEVELS; level++) {
        merge(g, (uint8_t)level);
    }
    size_t total = 0;
    for (size_t i = 0; i < tiles; i++) {
        total += g.levels[i] > 0;
    }
    npr_square *squares = malloc((total + 1) * sizeof *squares);
    *count = 0;
    for (int y = 0; squares && y < g.down; y++) {
        const uint8_t *levels = g.levels + (size_t)y * (size_t)g.across;
        for (int x = 0; x < g.across; x++) {
            if (levels[x]) {
                int side = 1 << (levels[x] - 1);
                squares[(*count)++] = (npr_square){(float)(2 * x + side) / (float)g.across - 1,
                                                   (float)(2 * y + side) / (float)g.down - 1,
                                                   (float)(NPR_TILE * side)};
            }
        }
    }
    free(g.levels);
    return squares;
}
