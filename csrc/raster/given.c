/* A surface that was given as buffers, and not drawn here: its packing and its tiles. */
#include "raster/smooth.h"

#include <stdlib.h>

NPR_INLINE float greater(float a, float b) {
    return a > b ? a : b;
}

void npr_pack_normals(const float *normals, size_t count, float *surface) {
    for (size_t i = 0; i < count; i++) {
        float divisor = NPR_PACKING_DIVISOR(greater, normals[3 * i + 2], 1.0F);
        surface[4 * i + 1] = normals[3 * i] / divisor;
        surface[4 * i + 2] = normals[3 * i + 1] / divisor;
    }
}

NPR_INLINE void load_texels(const npr_raster *page, const float *surface, int y, planar *row) {
    for (int x = 0; x < page->width; x += NPR_TILE) {
        float4 texels[4] = {0};
        if (y < page->height) {
            size_t at = 4 * ((size_t)y * (size_t)page->width + (size_t)x);
            npr_copy_lanes(texels, surface + at, sizeof(float4), page->width - x);
        }
        float4_transpose(texels);
        row[x / NPR_TILE] = to_planar(page, (shapes){texels[0], texels[1], texels[2], texels[3]});
    }
}

bool npr_find_tiles(const npr_raster *page, const float *surface, npr_tile *tiles) {
    size_t groups = (size_t)npr_tiles_in(page->width) + 2; /* with an empty one at each end */
    planar *rows = calloc(3 * groups, sizeof *rows);
    if (!rows) {
        return false;
    }
    load_texels(page, surface, 0, rows + 1);
    for (int y = 0; y < page->height; y++) {
        const planar *above = rows + 1 + groups * (size_t)((y + 2) % 3);
        const planar *centres = rows + 1 + groups * (size_t)(y % 3);
        planar *below = rows + 1 + groups * (size_t)((y + 1) % 3);
        load_texels(page, surface, y + 1, below);
        for (int i = 0, x = 0; x < page->width; i++, x += NPR_TILE) {
            int4 smooth = smooth_among_pixels(page, above + i, centres + i, below + i, x, y);
            note_pixels(page, tiles, x, y, centres[i].id, smooth);
        }
    }
    free(rows);
    return true;
}
