/* One pass over the buffers fills their textures and finds their tiles. */
#include "buffers/buffers.h"
#include "parallel.h"
#include "raster/smooth.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    npr_buffers from;
    npr_packed to;
    atomic_bool failed;
} packing;

NPR_INLINE float4 floats_at(const float *values, size_t at, int room) {
    float4 found = {0};
    npr_copy_lanes(&found, values + at, sizeof(float), room);
    return found;
}

/* Four pixels from `at`, of which those past `room` are empty. */
NPR_INLINE shapes shapes_at(const npr_buffers *b, size_t at, int room) {
    uint8_t flags[4] = {0};
    npr_copy_lanes(flags, b->covered + at, 1, room);
    int4 covered = (int4){flags[0], flags[1], flags[2], flags[3]} != 0;
    shapes s = {.depth = b->depths ? floats_at(b->depths, at, room) / b->radius
                                   : (float4){0} + b->flat_depth};
    s.depth = (float4)((int4)s.depth & covered);
    int4 ids = {1, 1, 1, 1};
    if (b->ids) {
        npr_copy_lanes(&ids, b->ids + at, sizeof(int32_t), room);
        ids = NPR_PICK(ids == 0, (int4){0} + b->other_id, ids);
    }
    s.id = __builtin_convertvector(ids & (s.depth > 0), float4);
    if (b->normals) {
        float n[12] = {0};
        npr_copy_lanes(n, b->normals + 3 * at, 3 * sizeof(float), room);
        float4 one = (float4){0} + 1;
        float4 divisor = NPR_PACKING_DIVISOR(float4_max, ((float4){n[2], n[5], n[8], n[11]}), one);
        s.x = (float4){n[0], n[3], n[6], n[9]} / divisor;
        s.y = (float4){n[1], n[4], n[7], n[10]} / divisor;
    }
    return s;
}

/* A row off the page is empty. Without `surface`, nothing is stored. */
NPR_INLINE void pack_row(const npr_buffers *b, const npr_raster *page, int y, float *surface,
                         planar *row) {
    bool is_on_page = y >= 0 && y < b->height;
    for (int x = 0; x < b->width; x += NPR_TILE) {
        size_t at = (size_t)y * (size_t)b->width + (size_t)x;
        uint32_t covered = 0;
        npr_copy_lanes(&covered, b->covered + (is_on_page ? at : 0), 1,
                       is_on_page ? b->width - x : 0);
        shapes s = covered ? shapes_at(b, at, b->width - x) : (shapes){0};
        if (surface) {
            store_shapes(surface + 4 * at, s, b->width - x);
        }
        row[x / NPR_TILE] = to_planar(page, s);
    }
}

NPR_INLINE bool pack_surface(const npr_buffers *b, npr_packed to, int top, int end) {
    const npr_raster page = {.width = b->width,
                             .height = b->height,
                             .smooth_bend = b->smooth_bend,
                             .orthographic = b->orthographic};
    size_t groups = (size_t)npr_tiles_in(page.width) + 2; /* with an empty one at each end */
    planar *rows = calloc(3 * groups, sizeof *rows);
    for (int y = top - 2; rows && y < end; y++) {
        const planar *above = rows + 1 + groups * (size_t)((y + 2) % 3);
        const planar *centres = rows + 1 + groups * (size_t)((y + 3) % 3);
        planar *below = rows + 1 + groups * (size_t)((y + 4) % 3);
        pack_row(b, &page, y + 1, y + 1 >= top && y + 1 < end ? to.surface : NULL, below);
        for (int i = 0, x = 0; y >= top && x < page.width; i++, x += NPR_TILE) {
            float4 ids =
                above[i].id + below[i].id + centres[i - 1].id + centres[i].id + centres[i + 1].id;
            if (!int4_bits(ids > 0)) {
                continue;
            }
            int4 smooth = smooth_among_pixels(&page, above + i, centres + i, below + i, x, y);
            note_pixels(&page, to.tiles, x, y, centres[i].id, smooth);
        }
    }
    free(rows);
    return rows != NULL;
}

NPR_INLINE void add_alpha(const uint8_t *from, uint8_t *to, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        to[4 * i] = from[3 * i];
        to[4 * i + 1] = from[3 * i + 1];
        to[4 * i + 2] = from[3 * i + 2];
        to[4 * i + 3] = UINT8_MAX;
    }
}

NPR_DISPATCHED(pack_band, (shared, band), void *shared, int32_t band) {
    packing *p = shared;
    const npr_buffers b = p->from;
    int top = band * NPR_ROWS_IN_A_BAND;
    int end = npr_lesser(top + NPR_ROWS_IN_A_BAND, b.height);
    size_t first = (size_t)top * (size_t)b.width;
    size_t last = (size_t)end * (size_t)b.width;
    for (int i = 0; i < 2; i++) {
        if (b.images[i] && b.channels[i] == 3) {
            add_alpha(b.images[i], p->to.images[i], first, last);
        } else if (b.images[i]) {
            memcpy(p->to.images[i] + 4 * first, b.images[i] + 4 * first, 4 * (last - first));
        }
    }
    if (p->to.surface && !pack_surface(&b, p->to, top, end)) {
        p->failed = true;
    }
}

static void mend_band(void *shared, int32_t band) {
    const packing *p = shared;
    npr_remove_fringes(&p->from, p->to, band);
}

bool npr_pack_buffers(const npr_buffers *from, npr_packed to) {
    packing p = {.from = *from, .to = to};
    npr_parallel_for(npr_bands_in(from->height), pack_band, &p);
    if (to.surface && from->fringed && !p.failed) {
        npr_parallel_for(npr_bands_in(from->height), mend_band, &p);
    }
    const uint8_t *colors = to.images[1] ? to.images[1] : to.images[0];
    if (to.tiles && colors) {
        npr_mark_painted(colors, from->width, from->height, to.tiles);
    }
    return !p.failed;
}

void npr_sum_objects(const npr_buffers *from, int step, int count, double (*sums)[5]) {
    for (int y = 0; y < from->height; y += step) {
        for (int x = 0; x < from->width; x += step) {
            size_t at = (size_t)y * (size_t)from->width + (size_t)x;
            double depth = from->depths ? from->depths[at] : 1;
            int id = from->ids ? npr_greater(from->ids[at], 1) : 1;
            if (from->covered[at] && depth > 0 && id <= count) {
                double weight = from->orthographic ? 1 : depth;
                double own[5] = {x * weight, y * weight, weight, depth, 1};
                for (int i = 0; i < 5; i++) {
                    sums[id - 1][i] += own[i];
                }
            }
        }
    }
}
