/* Projects the vertices, and sorts the faces that may be seen into bands. */
#include "parallel.h"
#include "raster/band.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { CHUNK = 4096 };   /* vertices or faces in one piece of parallel work */
enum { FEW_PIECES = 2 }; /* of vertices, for which a small page is not worth a thread */

typedef struct {
    int32_t batch, first, count;
    npr_entry *entries; /* by band */
    int32_t *band_ends;
} chunk;

enum { BEGUN, DRAWN, MIXED };

typedef struct {
    npr_rect used;
    atomic_int reached;
    int told; /* the last of those that the listener has heard of */
} progress;

typedef struct {
    npr_stage stage;
    npr_spot *spots;
    float *projected;
    bool *unused; /* for each CHUNK of vertices, whether no face that is drawn has any of them */
    chunk *chunks;
    int32_t chunk_count, *band_ends;
    int band_count;
    atomic_bool failed;
    progress *bands;
} bins;

NPR_DISPATCHED(project, (shared, index), void *shared, int32_t index) {
    const bins *b = shared;
    if (b->unused[index]) {
        return;
    }
    const npr_stage stage = b->stage;
    const npr_raster *r = &stage.raster;
    double4 axes[4];
    for (int i = 0; i < 4; i++) {
        axes[i] =
            (double4){r->to_page[0][i], r->to_page[1][i], r->to_page[2][i], r->depth_plane[i]};
    }
    size_t first = (size_t)index * CHUNK;
    size_t end = first + CHUNK < (size_t)r->vertex_count ? first + CHUNK : (size_t)r->vertex_count;
    for (size_t i = first; i < end; i++) {
        const float *at = r->positions + 4 * i;
        float4 p = __builtin_convertvector(axes[0] * (double)at[0] + axes[1] * (double)at[1] +
                                               axes[2] * (double)at[2] + axes[3],
                                           float4);
        float4 page = NPR_SHUFFLE(p, p, 0, 1, 0, 1) / (p[2] > 1e-20F ? p[2] : NAN);
        float4_store(b->projected + 4 * i, p);
        b->spots[i] = (npr_spot){page[0], page[1]};
    }
}

NPR_INLINE int band_of(const bins *b, int row) {
    return npr_lesser(npr_greater(row, 0) / NPR_BAND_ROWS, b->band_count - 1);
}

/* A counting sort, which keeps the faces' order within each band. */
NPR_INLINE bool sort_into_bands(const bins *b, chunk *c, const npr_entry *kept, int32_t count) {
    int32_t *ends = c->band_ends;
    int halo = b->stage.halo;
    for (const npr_entry *e = kept; e < kept + count; e++) {
        ends[band_of(b, e->box.top - halo) + 1]++;
        ends[band_of(b, e->box.bottom + halo) + 2]--;
    }
    for (int band = 1, crossing = 0; band <= b->band_count; band++) {
        crossing += ends[band];
        ends[band] = ends[band - 1] + crossing;
    }
    npr_entry *entries = c->entries = malloc(((size_t)ends[b->band_count] + 1) * sizeof *entries);
    for (const npr_entry *e = kept; entries && e < kept + count; e++) {
        int last = band_of(b, e->box.bottom + halo);
        for (int band = band_of(b, e->box.top - halo); band <= last; band++) {
            entries[ends[band]++] = *e;
        }
    }
    return entries != NULL;
}

NPR_DISPATCHED(bin, (shared, index), void *shared, int32_t index) {
    bins *b = shared;
    chunk *c = &b->chunks[index];
    npr_entry *kept = malloc((CHUNK + 1) * sizeof *kept);
    if (!kept ||
        !sort_into_bands(b, c, kept,
                         npr_cull(&b->stage, b->spots, c->batch, c->first, c->count, kept))) {
        b->failed = true;
    }
    free(kept);
}

static bool make_chunks(bins *b) {
    const npr_raster *r = &b->stage.raster;
    size_t most = (size_t)r->batch_count + 1;
    for (int i = 0; i < r->batch_count; i++) {
        most += (size_t)r->batches[i].count / CHUNK;
    }
    size_t slots = (size_t)b->band_count + 2;
    b->chunks = calloc(most, sizeof *b->chunks);
    int32_t *ends = b->band_ends = calloc(most * slots, sizeof *ends);
    if (!b->chunks || !ends) {
        return false;
    }
    for (int i = 0; i < r->batch_count; i++) {
        for (int32_t done = 0; done < r->batches[i].count; done += CHUNK, ends += slots) {
            int32_t count = npr_lesser(r->batches[i].count - done, CHUNK);
            b->chunks[b->chunk_count++] = (chunk){i, r->batches[i].first + done, count, NULL, ends};
        }
    }
    return true;
}

/* A closed mesh has twice as many faces as vertices, so fewer faces than vertices may be a small
 * part of the scene, and then it pays to look. */
static void find_unused(bins *b, int32_t pieces) {
    const npr_raster *r = &b->stage.raster;
    int64_t faces = 0;
    for (int i = 0; i < r->batch_count; i++) {
        faces += r->batches[i].count;
    }
    if (faces >= r->vertex_count) {
        return;
    }
    memset(b->unused, true, (size_t)pieces);
    for (const chunk *c = b->chunks; c < b->chunks + b->chunk_count; c++) {
        const int32_t *corners = r->faces + 3 * (size_t)c->first;
        for (int32_t i = 0; i < 3 * c->count; i++) {
            b->unused[(uint32_t)corners[i] / CHUNK] = false;
        }
    }
}

static void draw(void *shared, int32_t band) {
    bins *b = shared;
    if (b->failed) {
        return;
    }
    size_t total = 0;
    for (const chunk *c = b->chunks; c < b->chunks + b->chunk_count; c++) {
        total += (size_t)(c->band_ends[band] - (band ? c->band_ends[band - 1] : 0));
    }
    npr_entry *entries = malloc((total + 1) * sizeof *entries);
    int32_t count = 0;
    for (const chunk *c = b->chunks; entries && c < b->chunks + b->chunk_count; c++) {
        int32_t start = band ? c->band_ends[band - 1] : 0;
        int32_t length = c->band_ends[band] - start;
        memcpy(entries + count, c->entries + start, (size_t)length * sizeof *entries);
        count += length;
    }
    if (!entries || !npr_draw_band(&b->stage, band, entries, count, &b->bands[band].used)) {
        b->failed = true;
    }
    free(entries);
    b->bands[band].reached = DRAWN;
}

static void mix(void *shared, int32_t band) {
    const bins *b = shared;
    if (!b->failed) {
        npr_mix_albedo(&b->stage, band);
        b->bands[band].reached = MIXED;
    }
}

/* The image that has a colour for each pixel, if there is one. */
static const uint8_t *pixel_colors(const npr_stage *stage) {
    return stage->raster.per_side == 1 ? stage->to.albedo : stage->to.mean_albedo;
}

static void mark(void *shared, int32_t band) {
    const bins *b = shared;
    const npr_raster *r = &b->stage.raster;
    int rows = NPR_BAND_ROWS / r->per_side;
    if (!b->failed) {
        npr_mark_painted(pixel_colors(&b->stage), r->width, r->height, band * rows,
                         (band + 1) * rows, b->stage.to.tiles);
    }
}

static void tell_listener(void *shared) {
    const bins *b = shared;
    for (progress *own = b->bands; own < b->bands + b->band_count; own++) {
        while (own->told < own->reached && !b->failed) {
            b->stage.to.on_band(b->stage.to.listener, own->used, ++own->told == MIXED);
        }
    }
}

bool npr_rasterise(const npr_raster *raster, npr_raster_targets targets) {
    int per_side = raster->per_side;
    size_t vertices = (size_t)raster->vertex_count + 1;
    int32_t pieces = (raster->vertex_count + CHUNK - 1) / CHUNK;
    bins b = {.unused = calloc((size_t)pieces + 1, sizeof *b.unused),
              .spots = malloc(vertices * sizeof *b.spots),
              .projected = malloc(vertices * 4 * sizeof *b.projected),
              .band_count = (raster->height * per_side + NPR_BAND_ROWS - 1) / NPR_BAND_ROWS};
    b.stage = (npr_stage){.raster = *raster,
                          .to = targets,
                          .projected = b.projected,
                          .columns = npr_samples_in(raster->width, per_side),
                          .rows = npr_samples_in(raster->height, per_side),
                          .origin = per_side == 1 ? 0.5F : 0,
                          .step = 1 / (float)per_side,
                          .halo = !targets.shadow_depth};
    b.bands = calloc((size_t)b.band_count, sizeof *b.bands);
    b.failed = !b.bands || !b.unused || !b.spots || !b.projected || !make_chunks(&b);
    if (!b.failed) {
        find_unused(&b, pieces);
        const npr_phase phases[] = {{project, pieces},
                                    {bin, b.chunk_count},
                                    {draw, b.band_count},
                                    {mix, targets.mean_albedo ? b.band_count : 0},
                                    {mark, pixel_colors(&b.stage) ? b.band_count : 0}};
        npr_parallel_phases(pieces > FEW_PIECES || npr_is_large(&b.stage), phases,
                            sizeof phases / sizeof *phases, targets.on_band ? tell_listener : NULL,
                            &b);
    }
    for (int32_t i = 0; i < b.chunk_count; i++) {
        free(b.chunks[i].entries);
    }
    free(b.bands);
    free(b.unused);
    free(b.spots);
    free(b.projected);
    free(b.chunks);
    free(b.band_ends);
    return !b.failed;
}
