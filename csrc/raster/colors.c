/* Colour: of the opaque faces that won samples, and of faces that cut out or blend. Those need
 * their colour to decide, so they go one sample at a time. */
#include "raster/lookups.h"

#include <stdlib.h>

static const float decal_reach = 1 + 1e-5F; /* a face with holes wins over one in its plane */

/* The colour at a pixel's centre. */
typedef struct {
    uint8_t bytes[4];
    float id; /* 0 if its neighbours may not borrow it */
} centre;

typedef struct {
    centre known; /* has the albedo if the face is flat */
    /* A face is one of these: of one colour, a texture with one tint, tinted by its corners, or a
     * source of light. */
    bool is_flat, is_painted, is_mixed, emits;
    float id;
    paint color;
    planes weights;
    float4 tints[3];
    float4 emission;
    mapping emission_map;
} material_state;

/* In linear light. The emission is in `albedo` too. */
typedef struct {
    float4 albedo, emission;
} colors;

NPR_INLINE void store_color(uint8_t *out, float4 color, bool blend, float alpha) {
    uint8_t srgb[4];
    store_opaque(srgb, color);
    for (int c = 0; c < 4; c++) {
        float mixed = (float)out[c] + (float)(srgb[c] - out[c]) * alpha;
        // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is never negative
        out[c] = blend ? (uint8_t)(mixed + 0.5F) : srgb[c];
    }
}

NPR_INLINE void load_state(const npr_raster *r, const npr_entry *entry, const face *f,
                           material_state *p) {
    const npr_raster_batch *batch = &r->batches[entry->batch];
    p->id = r->positions[4 * (size_t)f->vertices[0] + 3];
    find_weights(f, &p->weights);
    for (int i = 0; i < 3; i++) {
        p->tints[i] = float4_load(r->tints + 4 * (size_t)f->vertices[i]);
    }
    load_mapping(r, batch->texture, f, &p->weights, &p->color.map);
    p->emits = batch->emission[0] + batch->emission[1] + batch->emission[2] > 0;
    if (p->emits) {
        p->emission = (float4){batch->emission[0], batch->emission[1], batch->emission[2], 0};
        load_mapping(r, batch->emission_map, f, &p->weights, &p->emission_map);
    }
    bool has_one_tint = !int4_bits((p->tints[0] != p->tints[1]) | (p->tints[0] != p->tints[2]));
    p->color.tint = p->tints[0];
    p->color.is_untinted = !(int4_bits(p->tints[0] != 1) & 7U);
    p->is_flat = !p->emits && has_one_tint && !batch->texture;
    p->is_painted = !p->emits && has_one_tint && batch->texture;
    p->is_mixed = !p->emits && !has_one_tint;
    p->known = (centre){.id = p->emits ? 0 : p->id};
    if (p->is_flat) {
        store_opaque(p->known.bytes, p->tints[0]);
    }
}

NPR_INLINE float on_page(const npr_stage *stage, int sample) {
    return stage->origin + (float)sample * stage->step;
}

NPR_INLINE lookup lookup_at(const npr_stage *stage, const material_state *p, int column, int row,
                            uint8_t *out) {
    return (lookup){&p->color, out, on_page(stage, column), on_page(stage, row)};
}

NPR_INLINE colors colors_at(const npr_stage *stage, const material_state *p, int column, int row) {
    float x = on_page(stage, column);
    float y = on_page(stage, row);
    float4 weights = value_at(&p->weights, x, y);
    colors found = {.albedo =
                        mix3(p->tints, weights * (1 / (weights[0] + weights[1] + weights[2])))};
    if (p->color.map.texture) {
        found.albedo *= mapped_at(&p->color.map, x, y, color_spacing(&stage->raster));
    }
    if (p->emits) {
        found.emission = p->emission;
        if (p->emission_map.texture) {
            found.emission *= mapped_at(&p->emission_map, x, y, color_spacing(&stage->raster));
        }
        found.albedo += found.emission;
    }
    return found;
}

NPR_INLINE void store_colors(const npr_stage *stage, int column, int row, colors found,
                             bool blend) {
    size_t at = 4 * ((size_t)row * (size_t)stage->columns + (size_t)column);
    if (stage->to.albedo) {
        store_color(stage->to.albedo + at, found.albedo, blend, found.albedo[3]);
    }
    if (stage->to.emission) {
        store_color(stage->to.emission + at, found.emission, blend, found.albedo[3]);
    }
}

NPR_INLINE void clear_row(uint8_t *target, int row, int columns) {
    if (target) {
        memset(target + 4 * (size_t)row * (size_t)columns, 0, 4 * (size_t)columns);
    }
}

NPR_INLINE const material_state *state_at(const npr_band *b, const material_state *states,
                                          int column, int row) {
    return &states[b->places[npr_block_at(b, column, row)->owners[npr_lane_at(b, column, row)]]];
}

/* Gives a sample a colour that is known already, and no emission. */
NPR_INLINE void store_bytes(const npr_stage *stage, int column, int row, const uint8_t *bytes) {
    size_t at = 4 * ((size_t)row * (size_t)stage->columns + (size_t)column);
    if (stage->to.albedo) {
        memcpy(stage->to.albedo + at, bytes, 4);
    }
    if (stage->to.emission) {
        stage->to.emission[at + 3] = UINT8_MAX;
    }
}

NPR_INLINE void paint_sample(const npr_stage *stage, const material_state *p, int column, int row,
                             lookups *queue) {
    if (p->is_flat || p->is_painted) {
        store_bytes(stage, column, row, p->known.bytes);
    } else if (p->id > 0) {
        store_colors(stage, column, row, colors_at(stage, p, column, row), false);
    }
    if (p->is_painted && stage->to.albedo) {
        make_room(queue, 1);
        uint8_t *out =
            stage->to.albedo + 4 * ((size_t)row * (size_t)stage->columns + (size_t)column);
        queue->waiting[queue->count++] = lookup_at(stage, p, column, row, out);
    }
}

/* Gives every `per_side`th sample of a row its colour, by the time that the queue is finished. They
 * go to `out`, as the first `size` bytes of a `centre` each. A source of light gets zeros. */
NPR_INLINE void find_row(const npr_band *b, const material_state *states, int row, int per_side,
                         lookups *queue, uint8_t *out, size_t size) {
    const npr_stage *stage = &b->stage;
    const npr_block *block = npr_block_at(b, b->left, row);
    int first_lane = npr_lane_at(b, 0, row);
    int end = npr_lesser(b->right, stage->columns);
    for (int left = b->left; left < end; left += 4, block++) {
        make_room(queue, 4);
        int count = queue->count;
#pragma GCC unroll 4
        for (int i = per_side - 1; i < 4; i += per_side, out += size) {
            if (left + i >= end) {
                break;
            }
            const material_state *p =
                &states[b->places[((const int32_t *)&block->owners)[first_lane + i]]];
            memcpy(out, &p->known, size);
            /* With no branch, which would be mispredicted at each border. */
            queue->waiting[count] = lookup_at(stage, p, left + i, row, out);
            count += p->is_painted;
            if (p->is_mixed) {
                store_opaque(out, colors_at(stage, p, left + i, row).albedo);
            }
        }
        queue->count = count;
    }
}

/* The first is left alone, to stand for the pixel before the band's first. */
NPR_INLINE void find_centres(const npr_band *b, const material_state *states, int row,
                             lookups *queue, centre *centres) {
    find_row(b, states, row, 2, queue, (uint8_t *)(centres + 1), sizeof *centres);
    finish_lookups(queue);
}

/* Whether `own`, the centre before it and the two above those have one id and nearly one colour. */
NPR_INLINE bool are_alike(const centre *own, const centre *above) {
    const byte16 most_apart = {2, 2, 2, UINT8_MAX, 0, 0, 0, 0, 2, 2, 2, UINT8_MAX, 0, 0, 0, 0};
    byte16 rows[2];
    memcpy(&rows[0], own - 1, sizeof *rows);
    memcpy(&rows[1], above - 1, sizeof *rows);
    byte16 twice = (byte16)NPR_SHUFFLE((int4)rows[0], (int4)rows[0], 2, 3, 2, 3);
    byte16 differs = {0};
    for (int i = 0; i < 2; i++) {
        differs |= (byte16)(byte16_apart(rows[i], twice) > most_apart);
    }
    return !int4_bits((int4)differs != 0);
}

/* A row of pixels, from the samples' row `top`. Where four centres agree, the samples between them
 * borrow their colour, which spares three texture lookups in four. */
NPR_INLINE void paint_pixels(const npr_band *b, const material_state *states, int top,
                             const centre *above, const centre *centres, lookups *queue) {
    const npr_stage *stage = &b->stage;
    for (int left = b->left, i = 1; left < npr_lesser(b->right, stage->columns); left += 2, i++) {
        const centre *own = &centres[i];
        int32_t owners[4];
        for (int k = 0; k < 2; k++) {
            const int32_t *lanes = (const int32_t *)&npr_block_at(b, left, top + k)->owners;
            memcpy(&owners[k ? 2 : 0], lanes + npr_lane_at(b, left, top + k), 2 * sizeof *lanes);
        }
        if (!(owners[0] | owners[1] | owners[2] | owners[3])) {
            continue;
        }
        bool is_even = own->id > 0 && are_alike(own, &above[i]);
        if (is_even && owners[0] == owners[3] && owners[1] == owners[3] && owners[2] == owners[3] &&
            !stage->to.emission) {
            uint8_t *first =
                stage->to.albedo + 4 * ((size_t)top * (size_t)stage->columns + (size_t)left);
            uint32_t bytes = 0;
            memcpy(&bytes, own->bytes, sizeof bytes);
            memcpy(first, (uint32_t[]){bytes, bytes}, 2 * sizeof bytes);
            memcpy(first + 4 * (size_t)stage->columns, (uint32_t[]){bytes, bytes},
                   2 * sizeof bytes);
            continue;
        }
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            int column = left + k % 2;
            int row = top + k / 2;
            const material_state *p = &states[b->places[owners[k]]];
            bool is_own = is_even && (owners[k] == owners[3] || p->id == own->id);
            if (is_own || (k == 3 && own->id > 0)) {
                store_bytes(stage, column, row, own->bytes);
            } else if (column < stage->columns) {
                paint_sample(stage, p, column, row, queue);
            }
        }
    }
}

/* `centres` has room for two rows of pixels, each `across` long. */
NPR_DISPATCHED(paint_rows, (shared, states, centres, across), const npr_band *shared,
               material_state *states, centre *centres, size_t across) {
    const npr_band b = *shared;
    const npr_stage *stage = &b.stage;
    bool has_emission = false;
    states[0] = (material_state){0};
    for (int32_t i = 0; i < b.count; i++) {
        if (b.places[i + 1]) {
            face f;
            look_up(stage, &b.entries[i], &f);
            load_state(&stage->raster, &b.entries[i], &f, &states[b.places[i + 1]]);
            has_emission |= states[b.places[i + 1]].emits;
        }
    }
    for (int row = b.top; row <= b.bottom; row++) {
        clear_row(stage->to.albedo, row, stage->columns);
        clear_row(stage->to.emission, row, stage->columns);
    }
    lookups queue = {.spacing = color_spacing(&stage->raster)};
    int row = b.top;
    if (stage->raster.per_side == 2) {
        centre *above = centres + across;
        centre *own = centres;
        find_centres(&b, states, row - 1, &queue, above);
        for (; row < b.bottom; row += 2) {
            find_centres(&b, states, row + 1, &queue, own);
            paint_pixels(&b, states, row, above, own, &queue);
            centre *spare = above;
            above = own;
            own = spare;
        }
    }
    for (; row <= b.bottom; row++) {
        if (has_emission || stage->to.emission) {
            for (int column = b.left; column < npr_lesser(b.right, stage->columns); column++) {
                paint_sample(stage, state_at(&b, states, column, row), column, row, &queue);
            }
        } else {
            size_t at = (size_t)row * (size_t)stage->columns + (size_t)b.left;
            find_row(&b, states, row, 1, &queue, stage->to.albedo + 4 * at, 4);
        }
    }
    finish_lookups(&queue);
}

bool npr_paint_owners(const npr_band *b) {
    size_t across = (size_t)(b->right - b->left) / 2 + 2;
    material_state *states = malloc(((size_t)b->owners + 1) * sizeof *states);
    centre *centres = calloc(2 * across, sizeof *centres);
    bool done = states && centres;
    if (done) {
        paint_rows(b, states, centres, across);
    }
    free(states);
    free(centres);
    return done;
}

NPR_INLINE void paint_block(const npr_band *b, int32_t index, const material_state *p,
                            const hits *h, int column, int row) {
    const npr_stage *stage = &b->stage;
    const npr_raster_batch *batch = &stage->raster.batches[b->entries[index].batch];
    npr_block *block = npr_block_at(b, column, row);
    float8 limit = block->depths * decal_reach;
    int8 seen = h->inside & (h->depths >= (float)stage->raster.nearest) & (h->depths < limit);
    for (unsigned lanes = int8_bits(&seen); lanes; lanes &= lanes - 1) {
        int lane = __builtin_ctz(lanes);
        int x = column + lane % 4;
        int y = row + lane / 4;
        colors found = colors_at(stage, p, x, y);
        if (found.albedo[3] < batch->alpha_low || found.albedo[3] >= batch->alpha_high) {
            continue;
        }
        if (batch->colored && x < stage->columns && y >= b->top && y <= b->bottom) {
            store_colors(stage, x, y, found, batch->blend);
        }
        if (batch->solid) {
            block->depths[lane] = h->depths[lane];
            block->owners[lane] = index + 1;
        }
    }
}

NPR_DISPATCHED(paint_face, (b, index), const npr_band *b, int32_t index) {
    const npr_entry *entry = &b->entries[index];
    face f;
    if (!look_up(&b->stage, entry, &f)) {
        return;
    }
    triangle t;
    slope s;
    material_state p = {0};
    set_up(&f, &t);
    find_slope(&f, &s);
    load_state(&b->stage.raster, entry, &f, &p);
    npr_box box = box_in_band(b, entry->box);
    for (int row = box.top; row <= box.bottom; row += 2) {
        npr_box span = entry->large ? span_of(&b->stage, &s, box, row) : box;
        for (int column = span.left; column <= span.right; column += 4) {
            float8 x;
            float8 y;
            hits h;
            place_block(&b->stage, column, row, &x, &y);
            hit(&t, entry->large ? &s : NULL, &x, &y, &h);
            paint_block(b, index, &p, &h, column, row);
        }
    }
}

void npr_paint_face(const npr_band *b, int32_t entry) {
    paint_face(b, entry);
}
