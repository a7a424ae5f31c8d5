/* The part of a target that a pass is drawn over, as squares. */
#ifndef NPR_GL_REGION_H
#define NPR_GL_REGION_H

#include "tiles.h"

typedef enum {
    NPR_COVERED_PIXELS,
    NPR_EDGE_PIXELS,
    NPR_PAINTED_PIXELS,
    NPR_EDGE_OR_PAINTED_PIXELS
} npr_pixels;

/* The pixels of one kind, and those within a margin of them. */
typedef struct {
    const npr_tile_map *map; /* NULL for the whole target */
    npr_pixels pixels;
    int margin_x, margin_y;       /* in pixels of the page */
    int cell;                     /* pixels of the page to the side of one of the target */
    int left, top, right, bottom; /* only the tiles from and before these count */
    int largest;                  /* side of a square, in pixels */
} npr_region;

/* Its middle in clip space, and its side in pixels. */
typedef struct {
    float x, y, side;
} npr_square;

/* Few squares, which are also no larger than the driver's `largest` point, that cover exactly those
 * tiles of a target that the region touches. Clip space spans whole tiles. The caller frees the
 * result, which is NULL for want of memory. */
npr_square *npr_region_squares(const npr_region *region, int width, int height, int largest,
                               size_t *count);

#endif
