/* Fills a band of rows. Opaque faces first compete for samples by depth alone, eight at a time and
 * without branches; only the winners' attributes are then worked out. */
#include "raster/triangle.h"

#include <stdlib.h>

enum { AHEAD = 6 }; /* faces whose vertices are on their way from memory */

/* With `late`, faces that come after this one may have been drawn before it. */
NPR_INLINE void compete_for_block(npr_block *block, const hits *h, float nearest, int32_t name,
                                  bool late) {
    float8 limit = block->depths * coplanar;
    if (late) {
        limit = (float8)NPR_PICK(block->owners > name, block->depths * (2 - coplanar), limit);
    }
    int8 wins = h->inside & (h->depths >= nearest) & (h->depths < limit);
    block->depths = (float8)NPR_PICK(wins, h->depths, block->depths);
    block->owners = NPR_PICK(wins, (int8){0} + name, block->owners);
}

NPR_INLINE void compete(const npr_band *b, int32_t index, bool large, bool late) {
    const npr_stage *stage = &b->stage;
    face f;
    if (!look_up(stage, &b->entries[index], &f)) {
        return;
    }
    triangle t;
    slope s;
    set_up(&f, &t);
    if (large) {
        find_slope(&f, &s);
    }
    npr_box box = box_in_band(b, b->entries[index].box);
    for (int row = box.top; row <= box.bottom; row += 2) {
        npr_box span = large ? span_of(stage, &s, box, row) : box;
        float8 x;
        float8 y;
        place_block(stage, span.left, row, &x, &y);
        for (int column = span.left; column <= span.right; column += 4, x += 4 * stage->step) {
            hits h;
            hit(&t, large ? &s : NULL, &x, &y, &h);
            compete_for_block(npr_block_at(b, column, row), &h, (float)stage->raster.nearest,
                              index + 1, late);
        }
    }
}

/* Whether all of a face's box already shows something nearer than its nearest corner. */
NPR_INLINE bool is_hidden(const npr_band *b, const npr_entry *entry) {
    float nearest = INFINITY;
    for (int i = 0; i < 3; i++) {
        nearest = npr_least(nearest, b->stage.projected[4 * (size_t)entry->vertices[i] + 3]);
    }
    nearest *= coplanar * coplanar;
    npr_box box = box_in_band(b, entry->box);
    size_t last = (size_t)(box.right - box.left) / 4;
    int8 open = {0};
    for (int row = box.top; row <= box.bottom; row += 2) {
        const npr_block *blocks = npr_block_at(b, box.left, row);
        open |= (blocks[0].depths >= nearest) | (blocks[last / 2].depths >= nearest) |
                (blocks[last].depths >= nearest);
        for (size_t i = 1; last > 2 && i < last; i++) {
            open |= blocks[i].depths >= nearest;
        }
    }
    return !int8_bits(&open);
}

/* The backs of an open mesh cannot be culled, but drawn last, most prove to be hidden. */
NPR_DISPATCHED(compete_all, (shared, count), const npr_band *shared, int32_t count) {
    const npr_band b = *shared;
    int32_t *order = b.places; /* not yet in use */
    int32_t fronts = 0;
    int32_t backs = 0;
    for (int32_t i = 0; i < count; i++) {
        order[fronts] = order[count - 1 - backs] = i;
        backs += (int32_t)b.entries[i].back;
        fronts = i + 1 - backs;
    }
    for (int32_t i = 0; i < fronts; i++) {
        npr_prefetch(b.stage.projected, 4, &b.entries[order[npr_lesser(i + AHEAD, count - 1)]]);
        if (b.entries[order[i]].large) {
            compete(&b, order[i], true, false);
        } else {
            compete(&b, order[i], false, false);
        }
    }
    for (int32_t i = count - 1; i >= fronts; i--) {
        npr_prefetch(b.stage.projected, 4, &b.entries[order[npr_greater(i - AHEAD, 0)]]);
        if (b.entries[order[i]].large) {
            compete(&b, order[i], true, true);
        } else if (!is_hidden(&b, &b.entries[order[i]])) {
            compete(&b, order[i], false, true);
        }
    }
}

static size_t block_count(const npr_band *b) {
    return b->stride * (size_t)(NPR_BAND_ROWS / 2 + b->stage.halo);
}

static void number_owners(npr_band *b) {
    int32_t *places = b->places;
    memset(places, 0, ((size_t)b->count + 1) * sizeof *places);
    for (const npr_block *k = b->blocks, *end = k + block_count(b); k < end; k++) {
        int8 owners = k->owners;
        for (int lane = 0; lane < 8; lane++) {
            places[owners[lane]] = 1;
        }
    }
    int32_t total = places[0] = 0;
    for (int32_t i = 1; i <= b->count; i++) {
        total += places[i];
        places[i] *= total;
    }
    b->owners = total;
}

static void store_shadow(const npr_band *b) {
    size_t width = (size_t)b->stage.columns;
    for (int row = b->top; row <= b->bottom; row++) {
        float *to = b->stage.to.shadow_depth + (size_t)row * width;
        for (int column = 0; column < b->left; column++) {
            to[column] = 1;
        }
        for (size_t column = (size_t)b->right; column < width; column++) {
            to[column] = 1;
        }
        int lane = npr_lane_at(b, 0, row);
        for (int column = b->left; column < b->right; column += 4) {
            const float *from = (const float *)&npr_block_at(b, column, row)->depths + lane;
            float4 depths = float4_min(float4_load(from), (float4){0} + 1);
            npr_copy_lanes(to + column, &depths, sizeof(float), b->stage.columns - column);
        }
    }
}

static bool fill(npr_band *b) {
    for (npr_block *k = b->blocks, *end = k + block_count(b); k < end; k++) {
        *k = (npr_block){.depths = (float8){0} + INFINITY};
    }
    int32_t opaque = b->count;
    for (; opaque > 0; opaque--) {
        const npr_raster_batch *batch = &b->stage.raster.batches[b->entries[opaque - 1].batch];
        if (!batch->blend && batch->alpha_low <= 0) {
            break;
        }
    }
    compete_all(b, opaque);
    if (b->stage.raster.pixel_pitch > 0) {
        npr_widen_wires(b, opaque);
    }
    bool has_colors = b->stage.to.albedo || b->stage.to.emission;
    if (has_colors) {
        number_owners(b);
        if (!npr_paint_owners(b)) {
            return false;
        }
    }
    for (int32_t i = opaque; i < b->count; i++) {
        npr_paint_face(b, i);
    }
    if (b->stage.to.shadow_depth) {
        store_shadow(b);
        return true;
    }
    if (!has_colors || opaque < b->count) {
        number_owners(b);
    }
    return npr_resolve_shapes(b);
}

bool npr_draw_band(const npr_stage *stage, int index, npr_entry *entries, int32_t count,
                   npr_rect *used) {
    npr_band b = {.stage = *stage, .entries = entries, .count = count};
    b.top = index * NPR_BAND_ROWS;
    /* The samples along the page's lower side go with the pixels above them. */
    bool last = b.top + NPR_BAND_ROWS >= stage->raster.height * stage->raster.per_side;
    b.bottom = (last ? stage->rows : b.top + NPR_BAND_ROWS) - 1;
    int left = stage->columns;
    int right = 0;
    for (int32_t i = 0; i < count; i++) {
        left = npr_lesser(left, entries[i].box.left);
        right = npr_greater(right, entries[i].box.right);
    }
    int tile = NPR_TILE * stage->raster.per_side;
    if (count) {
        b.left = npr_greater(left - 1, 0) / tile * tile;
        b.right = npr_lesser(right + 1, stage->columns - 1) / tile * tile + tile;
    }
    *used = (npr_rect){b.left, b.top, b.right, b.bottom + 1};
    b.stride = (size_t)(b.right - b.left + tile) / 4; /* with the last tile's far corners */
    /* Windows has no aligned_alloc. */
    size_t bytes = (block_count(&b) + 1) * sizeof(npr_block);
    char *memory = malloc(bytes);
    b.blocks = memory ? (npr_block *)(memory + -(uintptr_t)memory % sizeof(npr_block)) : NULL;
    b.places = calloc((size_t)count + 1, sizeof *b.places);
    bool done = b.blocks && b.places && fill(&b);
    free(memory);
    free(b.places);
    return done;
}
