/* A row of tiles is held as bits, so that growing and merging take few branches. */
#include "gl/region.h"

#include <stdlib.h>
#include <string.h>

enum { LEVELS = 5 }; /* squares of 1 to 16 tiles a side */
enum { WORD = 64 };  /* tiles */

/* A tile's pixels, as bits, from which a margin reaches one tile further on each side. */
typedef struct {
    unsigned left, right, top, bottom;
} rims;

/* The tiles of one row that have any pixel of the region, and those that have one on each rim. */
typedef struct {
    uint64_t any, left, right, top, bottom;
} marks;

typedef struct {
    uint64_t *rows;
    int across, down, words; /* The last is for each row. */
} bitmap;

static uint64_t *row_of(bitmap map, int y) {
    return map.rows + (size_t)y * (size_t)map.words;
}

static rims rims_of(const npr_region *region) {
    const unsigned every_row = 0x1111;
    const unsigned all = 0xFFFF;
    unsigned x = (unsigned)region->margin_x % NPR_TILE;
    unsigned y = (unsigned)region->margin_y % NPR_TILE * NPR_TILE;
    unsigned columns = (1U << x) - 1;
    return (rims){columns * every_row, (columns << (NPR_TILE - x)) * every_row, (1U << y) - 1,
                  all & ~(all >> y)};
}

static unsigned bits_of(npr_pixels kinds, npr_tile tile) {
    return kinds == NPR_COVERED_PIXELS ? tile.covered
                                       : (kinds & NPR_EDGE_PIXELS ? tile.edge : 0U) |
                                             (kinds & NPR_PAINTED_PIXELS ? tile.painted : 0U);
}

/* For the tiles from `first` to before `end`, of one word's. */
static marks marks_of(const npr_tile *tiles, int first, int end, npr_pixels kinds, rims rim) {
    marks found = {0};
    for (int x = first; x < end; x++) {
        found.any |= (uint64_t)(bits_of(kinds, tiles[x]) != 0) << x;
    }
    for (uint64_t rest = found.any; rest; rest &= rest - 1) {
        int x = __builtin_ctzll(rest);
        unsigned bits = bits_of(kinds, tiles[x]);
        found.left |= (uint64_t)((bits & rim.left) != 0) << x;
        found.right |= (uint64_t)((bits & rim.right) != 0) << x;
        found.top |= (uint64_t)((bits & rim.top) != 0) << x;
        found.bottom |= (uint64_t)((bits & rim.bottom) != 0) << x;
    }
    return found;
}

/* Sets the tiles of word `i` that are `chosen`, and those beside them that their rims reach. */
static void set_with_rims(bitmap map, int y, int i, uint64_t chosen, const marks *found) {
    if (y < 0 || y >= map.down) {
        return;
    }
    uint64_t *row = row_of(map, y);
    uint64_t left = chosen & found->left;
    uint64_t right = chosen & found->right;
    row[i] |= chosen | left >> 1U | right << 1U;
    if (i > 0) {
        row[i - 1] |= left << (WORD - 1U);
    }
    if (i + 1 < map.words) {
        row[i + 1] |= right >> (WORD - 1U);
    }
}

/* The page's tiles that the region reaches, but for the whole tiles of its margins. */
static void mark(const npr_region *region, bitmap page) {
    const npr_tile_map *map = region->map;
    const rims rim = rims_of(region);
    int end = region->right < map->across ? region->right : map->across;
    for (int y = region->top; y < map->down && y < region->bottom; y++) {
        const npr_tile *tiles = map->tiles + (size_t)y * (size_t)map->across;
        for (int i = region->left / WORD, x = i * WORD; x < end; i++, x += WORD) {
            marks found = marks_of(tiles + x, region->left > x ? region->left - x : 0,
                                   end - x < WORD ? end - x : WORD, region->pixels, rim);
            set_with_rims(page, y - 1, i, found.top, &found);
            set_with_rims(page, y, i, found.any, &found);
            set_with_rims(page, y + 1, i, found.bottom, &found);
        }
    }
}

static void widen(uint64_t *row, int words, int tiles) {
    for (int round = 0; round < tiles && round < words * WORD; round++) {
        uint64_t before = 0;
        for (int i = 0; i < words; i++) {
            uint64_t own = row[i];
            uint64_t after = i + 1 < words ? row[i + 1] : 0;
            row[i] |= own << 1U | own >> 1U | before >> (WORD - 1U) | after << (WORD - 1U);
            before = own;
        }
    }
}

/* Adds the margins' whole tiles, and brings each `cell` of the page's tiles down to one of the
 * target's. `spare` has room for a row of the page. */
static void grow_and_reduce(const npr_region *region, bitmap page, bitmap target, uint64_t *spare) {
    int cell = region->cell;
    int reach = region->margin_y / NPR_TILE;
    for (int y = 0; y < target.down; y++) {
        memset(spare, 0, (size_t)page.words * sizeof *spare);
        int first = y * cell > reach ? y * cell - reach : 0;
        for (int from = first; from < page.down && from - reach < (y + 1) * cell; from++) {
            for (int i = 0; i < page.words; i++) {
                spare[i] |= row_of(page, from)[i];
            }
        }
        widen(spare, page.words, region->margin_x / NPR_TILE);
        uint64_t *row = row_of(target, y);
        for (int i = 0; cell > 1 && i < page.words; i++) {
            for (uint64_t rest = spare[i]; rest; rest &= rest - 1) {
                int x = (i * WORD + __builtin_ctzll(rest)) / cell;
                x = x < target.across ? x : target.across - 1;
                row[x / WORD] |= (uint64_t)1 << x % WORD;
            }
        }
        if (cell == 1) {
            memcpy(row, spare, (size_t)target.words * sizeof *row);
            row[target.words - 1] &= ((uint64_t)1 << target.across % WORD) - 1;
        }
    }
}

/* A square's bit is that of its first tile. Each four of `side` tiles that make a larger one move
 * from `small` to `large`. */
static void merge(bitmap small, bitmap large, int side) {
    uint64_t starts = UINT64_MAX / (((uint64_t)1 << 2 * side) - 1); /* every 2 * side bits */
    for (int y = 0; y + side < small.down; y += 2 * side) {
        uint64_t *upper = row_of(small, y);
        uint64_t *lower = row_of(small, y + side);
        for (int i = 0; i < small.words; i++) {
            uint64_t both = upper[i] & lower[i];
            uint64_t joined = row_of(large, y)[i] = both & both >> side & starts;
            upper[i] &= ~(joined | joined << side);
            lower[i] &= ~(joined | joined << side);
        }
    }
}

static npr_square *list(bitmap map, int side, npr_square *next) {
    for (int y = 0; y < map.down; y += side) {
        for (int i = 0; i < map.words; i++) {
            for (uint64_t rest = row_of(map, y)[i]; rest; rest &= rest - 1) {
                int x = i * WORD + __builtin_ctzll(rest);
                *next++ = (npr_square){(float)(2 * x + side) / (float)map.across - 1,
                                       (float)(2 * y + side) / (float)map.down - 1,
                                       (float)(NPR_TILE * side)};
            }
        }
    }
    return next;
}

static bitmap bitmap_of(int across, int down) {
    return (bitmap){NULL, across, down, across / WORD + 1};
}

npr_square *npr_region_squares(const npr_region *region, int width, int height, int largest,
                               size_t *count) {
    bitmap small = bitmap_of(npr_tiles_in(width), npr_tiles_in(height));
    const npr_tile_map *map = region->map;
    bitmap page = bitmap_of(map->across > small.across ? map->across : small.across,
                            map->down > small.down ? map->down : small.down);
    size_t words = (size_t)small.words * (size_t)small.down;
    page.rows =
        calloc((size_t)page.words * ((size_t)page.down + 1) + LEVELS * words, sizeof(uint64_t));
    if (!page.rows) {
        return NULL;
    }
    small.rows = row_of(page, page.down + 1);
    mark(region, page);
    grow_and_reduce(region, page, small, row_of(page, page.down));
    largest = region->largest < largest ? region->largest : largest;
    size_t tiles = 0;
    for (size_t i = 0; i < words; i++) {
        tiles += (size_t)__builtin_popcountll(small.rows[i]);
    }
    npr_square *squares = malloc((tiles + 1) * sizeof *squares);
    npr_square *next = squares;
    for (int level = 0, side = 1; squares && level < LEVELS; level++, side *= 2) {
        bitmap large = small;
        large.rows += words;
        if (level + 1 < LEVELS && 2 * side * NPR_TILE <= largest) {
            merge(small, large, side);
        }
        next = list(small, side, next);
        small = large;
    }
    *count = squares ? (size_t)(next - squares) : 0;
    free(page.rows);
    return squares;
}
