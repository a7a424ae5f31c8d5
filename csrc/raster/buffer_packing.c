/* A surface that was given as buffers, and not drawn here: its packing and its tiles. */
#include "parallel.h"
#include "raster/smooth.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { ROWS_IN_A_TASK = 16 * NPR_TILE, PIXELS_IN_A_TASK = 1 << 16 };

NPR_INLINE float greater(float a, float b) {
    return a > b ? a : b;
}

static int32_t tasks_for(size_t pixels) {
    return (int32_t)((pixels + PIXELS_IN_A_TASK - 1) / PIXELS_IN_A_TASK);
}

static size_t end_of(int32_t task, size_t pixels) {
    size_t end = ((size_t)task + 1) * PIXELS_IN_A_TASK;
    return end < pixels ? end : pixels;
}

typedef struct {
    float *normals;
    size_t count;
    float most_error;
} scaling;

static void scale_some(void *shared, int32_t task) {
    const float exact_enough = 1e-5F;
    const scaling s = *(scaling *)shared;
    for (size_t i = (size_t)task * PIXELS_IN_A_TASK; i < end_of(task, s.count); i++) {
        float *v = s.normals + 3 * i;
        float squared = v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
        if (fabsf(squared - 1) < exact_enough) {
            continue;
        }
        float length = squared > 0 ? sqrtf(squared) : 0;
        float error = fabsf(length - 1);
        if (error > s.most_error || length == 0) {
            v[0] = v[1] = v[2] = 0;
        } else if (error > exact_enough) {
            v[0] /= length;
            v[1] /= length;
            v[2] /= length;
        }
    }
}

void npr_make_unit(float *normals, size_t count, float most_error) {
    npr_parallel_for(tasks_for(count), scale_some, &(scaling){normals, count, most_error});
}

typedef struct {
    const float *depths, *normals, *ids;
    size_t count;
    float *surface;
} packing;

static void pack_some(void *shared, int32_t task) {
    const packing p = *(packing *)shared;
    for (size_t i = (size_t)task * PIXELS_IN_A_TASK; i < end_of(task, p.count); i++) {
        float4 texel = {0};
        if (p.normals) {
            const float *n = p.normals + 3 * i;
            texel = (float4){0, n[0], n[1], 0} / NPR_PACKING_DIVISOR(greater, n[2], 1.0F);
        }
        texel[0] = p.depths[i];
        texel[3] = p.depths[i] > 0 ? p.ids ? p.ids[i] : 1 : 0;
        float4_store(p.surface + 4 * i, texel);
    }
}

void npr_pack_surface(const float *depths, const float *normals, const float *ids, size_t count,
                      float *surface) {
    npr_parallel_for(tasks_for(count), pack_some, &(packing){depths, normals, ids, count, surface});
}

NPR_INLINE void load_texels(const npr_raster *page, const float *surface, int y, planar *row) {
    for (int x = 0; x < page->width; x += NPR_TILE) {
        float4 texels[4] = {0};
        if (y >= 0 && y < page->height) {
            size_t at = 4 * ((size_t)y * (size_t)page->width + (size_t)x);
            npr_copy_lanes(texels, surface + at, sizeof(float4), page->width - x);
        }
        float4_transpose(texels);
        row[x / NPR_TILE] = to_planar(page, (shapes){texels[0], texels[1], texels[2], texels[3]});
    }
}

typedef struct {
    const npr_raster *page;
    const float *surface;
    npr_tile *tiles;
    atomic_bool failed;
} search;

NPR_DISPATCHED(search_rows, (shared, task), void *shared, int32_t task) {
    search *s = shared;
    const npr_raster page = *s->page;
    size_t groups = (size_t)npr_tiles_in(page.width) + 2; /* with an empty one at each end */
    planar *rows = calloc(3 * groups, sizeof *rows);
    if (!rows) {
        s->failed = true;
        return;
    }
    int top = task * ROWS_IN_A_TASK;
    for (int y = top - 2; y < npr_lesser(top + ROWS_IN_A_TASK, page.height); y++) {
        const planar *above = rows + 1 + groups * (size_t)((y + 2) % 3);
        const planar *centres = rows + 1 + groups * (size_t)((y + 3) % 3);
        planar *below = rows + 1 + groups * (size_t)((y + 4) % 3);
        load_texels(&page, s->surface, y + 1, below);
        for (int i = 0, x = 0; y >= top && x < page.width; i++, x += NPR_TILE) {
            int4 smooth = smooth_among_pixels(&page, above + i, centres + i, below + i, x, y);
            note_pixels(&page, s->tiles, x, y, centres[i].id, smooth);
        }
    }
    free(rows);
}

bool npr_find_tiles(const npr_raster *page, const float *surface, npr_tile *tiles) {
    search s = {.page = page, .surface = surface, .tiles = tiles};
    npr_parallel_for((page->height + ROWS_IN_A_TASK - 1) / ROWS_IN_A_TASK, search_rows, &s);
    return !s.failed;
}
