/* Turns a band's owners into texels. Most passes read only the pixels' centres, and want the
 * samples between them only in edge tiles, so no more than that is worked out. */
#include "raster/smooth.h"

#include <stdlib.h>

typedef struct {
    npr_band band;
    const facet *facets;
    int first, count; /* of the tiles across that the band reaches */
    /* Rows of count + 2 groups, from one before the first. With two samples a side, `above` and
     * `below` are the corners of the pixels of `centres`; with one, the rows next to it. */
    planar *above, *centres, *below;
    shapes *found; /* room for a row of samples */
    tilts *queue;  /* NULL if the scene has no normal maps */
} work;

NPR_INLINE size_t texel_at(const npr_raster *r, int x, int y) {
    return 4 * ((size_t)y * (size_t)r->width + (size_t)x);
}

/* Fills `found` with `count` groups of every `spacing`th sample from `column + skip`. */
NPR_INLINE void find_row(const work *w, int column, int row, int skip, int spacing, int count) {
    const npr_raster *r = &w->band.stage.raster;
    for (int i = 0; i < count; i++) {
        quartet q;
        gather(&w->band, w->facets, column + 4 * spacing * i, row, skip, spacing, &q);
        find_shapes(r, &q, w->queue, &w->found[i]);
    }
    if (w->queue) {
        finish_tilts(r, w->queue);
    }
}

/* Pixels' centres, or with two samples a side, the corners along the top of row `y`. */
NPR_INLINE void load_row(const work *w, planar *to, int y, int per_side) {
    const npr_band *b = &w->band;
    const npr_raster *r = &b->stage.raster;
    bool stored = per_side == 1 && b->stage.to.surface && y >= b->top && y <= b->bottom;
    int count = w->count + per_side - 1;
    find_row(w, NPR_TILE * w->first * per_side, y * per_side, 0, per_side, count);
    for (int i = 0; i < count; i++) {
        int x = NPR_TILE * (w->first + i);
        shapes s = w->found[i];
        if (stored) {
            store_shapes(b->stage.to.surface + texel_at(r, x, y), s, r->width - x);
        }
        to[i + 1] = to_planar(r, s);
    }
}

/* The second and third bytes of `extras`: the sixths of the pixel that are covered, and its first
 * covered corner. */
NPR_INLINE int4 cover_bytes(const planar *above, planar centre, const planar *below) {
    int4 corners[4] = {above->id > 0, after(above).id > 0, below->id > 0, after(below).id > 0};
    int4 sixths = -(2 * (centre.id > 0) + corners[0] + corners[1] + corners[2] + corners[3]);
    int4 first = ~corners[0] & (1 + (~corners[1] & (1 + (~corners[2] & 1))));
    return sixths << 8 | first << 16;
}

NPR_INLINE void clear_beside(void *row, size_t texel, int first, int end, int width) {
    end = npr_lesser(end, width);
    first = npr_lesser(first, end);
    memset(row, 0, (size_t)first * texel);
    memset((char *)row + (size_t)end * texel, 0, (size_t)(width - end) * texel);
}

NPR_INLINE void clear_background(const work *w, int y) {
    const npr_raster_targets *to = &w->band.stage.to;
    int width = w->band.stage.raster.width;
    size_t at = texel_at(&w->band.stage.raster, 0, y);
    int first = NPR_TILE * w->first;
    int end = first + NPR_TILE * w->count;
    if (to->surface) {
        clear_beside(to->surface + at, sizeof(float4), first, end, width);
    }
    if (to->triangles) {
        clear_beside(to->triangles + at, sizeof(float4), first, end, width);
    }
    if (to->extras) {
        clear_beside(to->extras + at, 4, first, end, width);
    }
}

NPR_INLINE void resolve_pixels(const work *w, int y, int per_side) {
    const npr_band *b = &w->band;
    const npr_raster *r = &b->stage.raster;
    const npr_raster_targets *to = &b->stage.to;
    if (per_side == 2) {
        find_row(w, 2 * NPR_TILE * w->first, 2 * y + 1, 1, 2, w->count);
    }
    for (int i = 0; i < w->count; i++) {
        int x = NPR_TILE * (w->first + i);
        int room = r->width - x;
        size_t at = texel_at(r, x, y);
        quartet q;
        gather(b, w->facets, x * per_side, y * per_side + per_side - 1, per_side - 1, per_side, &q);
        planar s = w->centres[i + 1];
        if (per_side == 2) {
            shapes centres = w->found[i];
            if (to->surface) {
                store_shapes(to->surface + at, centres, room);
            }
            s = to_planar(r, centres);
        }
        if (to->triangles) {
            store_triangles(to->triangles + at, &q, room);
        }
        if (to->extras) {
            int4 texels = is_empty(&q) ? (int4){0} : terminator_offsets_of(&q);
            if (per_side == 2) {
                texels |= cover_bytes(&w->above[i + 1], s, &w->below[i + 1]);
            }
            npr_copy_lanes(to->extras + at, &texels, 4, room);
        }
        const planar *above = &w->above[i + 1];
        const planar *below = &w->below[i + 1];
        int4 smooth = per_side == 1 ? smooth_among_pixels(r, above, &w->centres[i + 1], below, x, y)
                                    : smooth_among_corners(r, above, s, below);
        note_pixels(r, to->tiles, x, y, s.id, smooth);
    }
}

/* Writes `count` samples of a row, from column `first`. */
NPR_INLINE void resolve_samples(const work *w, float *texels, int row, int first, int count) {
    find_row(w, first, row, 0, 1, (count + 3) / 4);
    for (int i = 0; i < count; i += 4) {
        store_shapes(texels + 4 * (size_t)i, w->found[i / 4], count - i);
    }
}

bool npr_next_edge_run(const npr_raster *page, const npr_tile *tiles, int y, npr_edge_run *run) {
    const int side = 2 * NPR_TILE;
    int across = npr_tiles_in(page->width);
    tiles += (size_t)y * (size_t)across;
    int first = run->end;
    while (first < across && !tiles[first].edge) {
        first++;
    }
    int end = first;
    while (end < across && tiles[end].edge) {
        end++;
    }
    *run = (npr_edge_run){side * first, side * y,
                          npr_lesser(side * end, 2 * page->width) + 1 - side * first,
                          npr_lesser(side, 2 * page->height - side * y) + 1, end};
    return end > first;
}

/* Leaves the row's block NULL for want of memory. */
NPR_INLINE void resolve_edge_samples(const work *w, int y) {
    const npr_stage *stage = &w->band.stage;
    size_t count = 1;
    for (npr_edge_run run = {0}; npr_next_edge_run(&stage->raster, stage->to.tiles, y, &run);) {
        count += (size_t)run.columns * (size_t)run.rows;
    }
    float *texels = stage->to.edge_samples[y] = malloc(4 * count * sizeof *texels);
    for (npr_edge_run run = {0};
         texels && npr_next_edge_run(&stage->raster, stage->to.tiles, y, &run);) {
        for (int i = 0; i < run.rows; i++, texels += 4 * (size_t)run.columns) {
            resolve_samples(w, texels, run.top + i, run.left, run.columns);
        }
    }
}

NPR_INLINE void resolve_rows(work *w, int per_side) {
    const npr_band *b = &w->band;
    int top = b->top / per_side;
    int end = npr_lesser(top + NPR_BAND_ROWS / per_side, b->stage.raster.height);
    if (per_side == 1) {
        load_row(w, w->centres, top - 1, 1);
    }
    load_row(w, w->below, top, per_side);
    for (int y = top; y < end; y++) {
        planar *spare = w->above;
        w->above = per_side == 1 ? w->centres : w->below;
        w->centres = per_side == 1 ? w->below : w->centres;
        w->below = spare;
        load_row(w, w->below, y + 1, per_side);
        clear_background(w, y);
        resolve_pixels(w, y, per_side);
    }
}

NPR_DISPATCHED(resolve, (shared, facets, frames), const work *shared, facet *facets,
               tangent_frame *frames) {
    work w = *shared;
    const npr_band *b = &w.band;
    const npr_stage *stage = &b->stage;
    facets[0] = (facet){0};
    for (int32_t i = 0; i < b->count; i++) {
        const npr_entry *soon = &b->entries[npr_lesser(i + 8, b->count - 1)];
        npr_prefetch(stage->raster.positions, 4, soon);
        npr_prefetch(stage->raster.normals, 3, soon);
        if (b->places[i + 1]) {
            load_facet(stage, &b->entries[i], frames ? &frames[b->places[i + 1]] : NULL,
                       &facets[b->places[i + 1]]);
        }
    }
    if (stage->raster.per_side == 1) {
        resolve_rows(&w, 1);
    } else {
        resolve_rows(&w, 2);
    }
    for (int row = b->top; stage->to.edge_samples && row < b->bottom; row += 2 * NPR_TILE) {
        resolve_edge_samples(&w, row / (2 * NPR_TILE));
    }
    for (int row = b->top; stage->to.samples && row <= b->bottom; row++) {
        float *texels = stage->to.samples + 4 * (size_t)row * (size_t)stage->columns;
        clear_beside(texels, sizeof(float4), b->left, b->right, stage->columns);
        resolve_samples(&w, texels + 4 * (size_t)b->left, row, b->left,
                        npr_lesser(b->right, stage->columns) - b->left);
    }
}

bool npr_resolve_shapes(const npr_band *b) {
    int tile = NPR_TILE * b->stage.raster.per_side;
    int first = b->left / tile;
    int count = npr_lesser(b->right / tile, npr_tiles_in(b->stage.raster.width)) - first;
    size_t groups = (size_t)count + 2;
    size_t owners = (size_t)b->owners + 1;
    bool mapped = b->stage.raster.has_normal_maps;
    facet *facets = malloc(owners * sizeof *facets);
    tangent_frame *frames = mapped ? malloc(owners * sizeof *frames) : NULL;
    planar *rows = calloc(5 * groups, sizeof *rows);
    tilts *queue = mapped ? calloc(1, sizeof *queue) : NULL;
    bool done = facets && rows && ((frames && queue) || !mapped);
    if (done) {
        resolve(&(work){*b, facets, first, count, rows, rows + groups, rows + 2 * groups,
                        rows + 3 * groups, queue},
                facets, frames);
    }
    free(facets);
    free(frames);
    free(queue);
    free(rows);
    return done;
}
