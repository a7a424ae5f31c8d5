/* One pass over the caller's buffers checks and converts them, fills their textures and finds their
 * tiles. Only a row at a time is ever held in the form that npr.Buffers has. */
#include "buffers/buffers.h"
#include "parallel.h"
#include "raster/smooth.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    npr_buffers from;
    npr_packed to;
    npr_range (*ranges)[NPR_SOURCES]; /* by band */
    atomic_bool failed;
} packing;

/* A band's memory for converting rows. */
typedef struct {
    double *scratch;
    float *depths, *normals; /* The first is for an image's row too. */
    npr_range *ranges;
} workspace;

/* One row of each buffer, or NULL. */
typedef struct {
    const float *depths, *normals;
    const int32_t *ids;
    const bool *mask;
} row_of_buffers;

NPR_INLINE const void *row_of(const npr_buffers *b, workspace w, int number, int y) {
    const npr_source *source = &b->sources[number];
    void *out = number == NPR_NORMAL_SOURCE ? w.normals : w.depths;
    return source->plane.data
               ? npr_converted_run(source, 0, y, b->width, w.scratch, out, &w.ranges[number])
               : NULL;
}

NPR_INLINE void find_cover(row_of_buffers row, int width, bool *covered) {
    if (row.mask) {
        memcpy(covered, row.mask, (size_t)width);
    } else if (row.depths) {
        for (int x = 0; x < width; x++) {
            covered[x] = row.depths[x] > 0;
        }
    } else {
        for (size_t x = 0; x < (size_t)width; x++) {
            const float *n = row.normals ? row.normals + 3 * x : NULL;
            covered[x] = n ? n[0] != 0 || n[1] != 0 || n[2] != 0 : row.ids && row.ids[x] > 0;
        }
    }
}

/* Four pixels from `x`, of which those past the row's end are empty. */
NPR_INLINE shapes shapes_at(const npr_buffers *b, row_of_buffers row, int x, uint32_t flags) {
    int room = b->width - x;
    uint8_t bytes[4];
    memcpy(bytes, &flags, sizeof bytes);
    int4 covered = (int4){bytes[0], bytes[1], bytes[2], bytes[3]} != 0;
    shapes s = {.depth = (float4){0} + b->flat_depth};
    if (row.depths) {
        npr_copy_lanes(&s.depth, row.depths + x, sizeof(float), room);
        s.depth /= b->radius;
    }
    s.depth = (float4)((int4)s.depth & covered);
    int4 ids = {1, 1, 1, 1};
    if (row.ids) {
        npr_copy_lanes(&ids, row.ids + x, sizeof(int32_t), room);
        ids = NPR_PICK(ids == 0, (int4){0} + b->other_id, ids);
    }
    s.id = __builtin_convertvector(ids & (s.depth > 0), float4);
    if (row.normals) {
        float n[12] = {0};
        npr_copy_lanes(n, row.normals + 3 * (size_t)x, 3 * sizeof(float), room);
        float4 one = (float4){0} + 1;
        float4 divisor = NPR_PACKING_DIVISOR(float4_max, ((float4){n[2], n[5], n[8], n[11]}), one);
        s.x = (float4){n[0], n[3], n[6], n[9]} / divisor;
        s.y = (float4){n[1], n[4], n[7], n[10]} / divisor;
    }
    return s;
}

/* A row off the page is empty. One that is not the band's own is not stored. */
NPR_INLINE void pack_row(const npr_buffers *b, workspace w, const npr_raster *page, int y,
                         const npr_packed *to, planar *planars) {
    bool *covered = (bool *)w.scratch;
    if (y < 0 || y >= b->height) {
        for (int i = 0; i < npr_tiles_in(b->width); i++) {
            planars[i] = to_planar(page, (shapes){0});
        }
        return;
    }
    size_t at = (size_t)y * (size_t)b->width;
    row_of_buffers row = {row_of(b, w, NPR_DEPTH_SOURCE, y), row_of(b, w, NPR_NORMAL_SOURCE, y),
                          b->ids ? b->ids + at : NULL, b->mask ? b->mask + at : NULL};
    covered = to ? to->covered + at : covered;
    find_cover(row, b->width, covered);
    const planar nothing = to_planar(page, (shapes){0});
    for (int x = 0; x < b->width; x += NPR_TILE) {
        uint32_t flags = 0;
        npr_copy_lanes(&flags, covered + x, 1, b->width - x);
        shapes s = flags ? shapes_at(b, row, x, flags) : (shapes){0};
        if (to) {
            store_shapes(to->surface + 4 * (at + (size_t)x), s, b->width - x);
        }
        planars[x / NPR_TILE] = flags ? to_planar(page, s) : nothing;
    }
}

NPR_INLINE bool pack_surface(const npr_buffers *b, workspace w, npr_packed to, int top, int end) {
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
        pack_row(b, w, &page, y + 1, y + 1 >= top && y + 1 < end ? &to : NULL, below);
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

/* Each texel but the last is read as one word, whose spare byte is then made opaque. */
NPR_INLINE void add_alpha(const uint8_t *from, uint8_t *to, size_t count) {
    static const uint8_t opaque[4] = {0, 0, 0, UINT8_MAX};
    uint32_t alpha = 0;
    memcpy(&alpha, opaque, sizeof alpha);
    for (size_t i = 0; i + 1 < count; i++) {
        uint32_t texel = 0;
        memcpy(&texel, from + 3 * i, sizeof texel);
        texel |= alpha;
        memcpy(to + 4 * i, &texel, sizeof texel);
    }
    memcpy(to + 4 * (count - 1), from + 3 * (count - 1), 3);
    to[4 * count - 1] = UINT8_MAX;
}

NPR_INLINE void pack_image(const npr_buffers *b, workspace w, int number, uint8_t *texels, int y) {
    const uint8_t *row = row_of(b, w, number, y);
    size_t width = (size_t)b->width;
    if (row && npr_channels_of(&b->sources[number]) == 3) {
        add_alpha(row, texels + 4 * width * (size_t)y, width);
    } else if (row) {
        memcpy(texels + 4 * width * (size_t)y, row, 4 * width);
    }
}

NPR_DISPATCHED(pack_band, (shared, band), void *shared, int32_t band) {
    packing *p = shared;
    const npr_buffers b = p->from;
    int top = band * NPR_ROWS_IN_A_BAND;
    int end = npr_lesser(top + NPR_ROWS_IN_A_BAND, b.height);
    size_t width = (size_t)b.width;
    npr_range ranges[NPR_SOURCES] = {NPR_NO_RANGE, NPR_NO_RANGE, NPR_NO_RANGE, NPR_NO_RANGE};
    double *scratch = malloc(width * NPR_MOST_CHANNELS * sizeof *scratch);
    float *rows = malloc(4 * width * sizeof *rows);
    bool done = scratch && rows;
    if (done) {
        workspace w = {scratch, rows, rows + width, ranges};
        for (int y = top; y < end; y++) {
            pack_image(&b, w, NPR_FIRST_IMAGE, p->to.images[0], y);
            pack_image(&b, w, NPR_FIRST_IMAGE + 1, p->to.images[1], y);
        }
        done = !p->to.surface || pack_surface(&b, w, p->to, top, end);
    }
    if (!done) {
        p->failed = true;
    }
    memcpy(p->ranges[band], ranges, sizeof ranges);
    free(scratch);
    free(rows);
}

static void mend_band(void *shared, int32_t band) {
    const packing *p = shared;
    if (!p->failed) {
        npr_remove_fringes(&p->from, p->to, band);
    }
}

static const uint8_t *colors_of(npr_packed to) {
    return to.images[1] ? to.images[1] : to.images[0];
}

static void mark_band(void *shared, int32_t band) {
    const packing *p = shared;
    int top = band * NPR_ROWS_IN_A_BAND;
    if (!p->failed) {
        npr_mark_painted(colors_of(p->to), p->from.width, p->from.height, top,
                         top + NPR_ROWS_IN_A_BAND, p->to.tiles);
    }
}

bool npr_pack_buffers(const npr_buffers *from, npr_packed to, npr_range *ranges) {
    int bands = npr_bands_in(from->height);
    packing p = {.from = *from, .to = to, .ranges = calloc((size_t)bands, sizeof *p.ranges)};
    if (!p.ranges) {
        return false;
    }
    const npr_phase phases[] = {{pack_band, bands},
                                {mend_band, to.surface && from->fringed ? bands : 0},
                                {mark_band, to.tiles && colors_of(to) ? bands : 0}};
    npr_parallel_phases(true, phases, sizeof phases / sizeof *phases, NULL, &p);
    for (int i = 0; i < bands * NPR_SOURCES; i++) {
        npr_range *own = &ranges[i % NPR_SOURCES];
        *own = npr_joined_ranges(*own, p.ranges[i / NPR_SOURCES][i % NPR_SOURCES]);
    }
    free((void *)p.ranges);
    return !p.failed;
}

void npr_sum_objects(const float *surface, int width, int height, bool orthographic, int step,
                     int count, double (*sums)[5]) {
    for (int y = 0; y < height; y += step) {
        for (int x = 0; x < width; x += step) {
            const float *texel = surface + 4 * ((size_t)y * (size_t)width + (size_t)x);
            double weight = orthographic ? 1 : texel[0];
            double own[5] = {x * weight, y * weight, weight, texel[0], 1};
            for (int i = 0; i < 5 && texel[3] >= 1 && texel[3] <= (float)count; i++) {
                sums[(int)texel[3] - 1][i] += own[i];
            }
        }
    }
}
