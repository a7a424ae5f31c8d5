/* Where on the page there is something to shade, in tiles of four by four pixels. A software
 * driver pays for every pixel that a pass covers, so passes are drawn over these alone. */
#ifndef NPR_TILES_H
#define NPR_TILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { NPR_TILE = 4 };

/* A bit for each pixel, 4 * y + x. */
typedef struct {
    uint16_t covered; /* by a surface, or by an edge */
    uint16_t edge; /* may have an edge in it: all that is_smooth in lib/discontinuities.glsl would
                      pass */
    uint16_t painted; /* its colour differs from a neighbour's: see npr_mark_painted */
} npr_tile;

typedef struct {
    npr_tile *tiles;
    int across, down;
} npr_tile_map;

static inline int npr_tiles_in(int pixels) {
    return (pixels + NPR_TILE - 1) / NPR_TILE;
}

/* In the covered tiles of the rows from `top` to before `end`, marks the opaque pixels of an rgba8
 * image that plainly differ from an opaque one to their right or below them. Edges of colour need
 * not be sought far from those. */
void npr_mark_painted(const uint8_t *texels, int width, int height, int top, int end,
                      npr_tile *tiles);

#endif
