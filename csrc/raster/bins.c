/* Projects the vertices, drops faces that cannot be seen, and sorts the rest into bands. */
#include "parallel.h"
#include "raster/band.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { CHUNK = 8192 }; /* vertices or faces in one piece of parallel work */

typedef struct {
    int32_t face;
    uint16_t first_band, last_band;
} survivor;

typedef struct {
    int32_t batch, first, count, kept;
    survivor *survivors;
} chunk;

typedef struct {
    npr_stage stage;
    npr_spot *spots;
    float *projected;
    chunk *chunks;
    int32_t chunk_count;
    survivor *survivors;
    size_t *band_ends;
    npr_entry *entries;
    atomic_bool failed;
} bins;

static double apply(const double plane[4], const float *point) {
    return plane[0] * point[0] + plane[1] * point[1] + plane[2] * point[2] + plane[3];
}

static void project(void *shared, int32_t index) {
    bins *b = shared;
    const npr_raster r = *b->stage.raster;
    double scale = 1 / r.step;
    size_t first = (size_t)index * CHUNK;
    size_t end = first + CHUNK < (size_t)r.vertex_count ? first + CHUNK : (size_t)r.vertex_count;
    for (size_t i = first; i < end; i++) {
        const float *point = r.positions + 4 * i;
        float4 p = {(float)apply(r.to_page[0], point), (float)apply(r.to_page[1], point),
                    (float)apply(r.to_page[2], point), (float)apply(r.depth_plane, point)};
        double inverse = p[2] > 1e-20F ? 1.0 / p[2] : NAN;
        float4_store(b->projected + 4 * i, p);
        b->spots[i] = (npr_spot){(float)((p[0] * inverse - r.origin) * scale),
                                 (float)((p[1] * inverse - r.origin) * scale)};
    }
}

/* Free of branches, which would be mispredicted for every other face of a dense mesh. */
NPR_DISPATCHED static void cull(void *shared, int32_t index) {
    bins *b = shared;
    const npr_raster r = *b->stage.raster;
    chunk *c = &b->chunks[index];
    bool hide_backs = r.batches[c->batch].cull;
    int32_t kept = 0;
    for (int32_t face = c->first; face < c->first + c->count; face++) {
        const int32_t *v = r.faces + 3 * (size_t)face;
        npr_spot p = b->spots[v[0]];
        npr_spot q = b->spots[v[1]];
        npr_spot s = b->spots[v[2]];
        npr_box box = npr_face_box(&r, p, q, s);
        /* Only clear cases are decided here; band.c decides the rest exactly. */
        float ahead = (q.x - p.x) * (s.y - p.y);
        float behind = (q.y - p.y) * (s.x - p.x);
        float margin = 1e-3F * (float)(box.right - box.left + box.bottom - box.top + 2);
        bool back = ahead - behind > margin + 1e-4F * fabsf(ahead);
        bool unseen = isnan(p.x) && isnan(q.x) && isnan(s.x);
        c->survivors[kept] = (survivor){face, (uint16_t)(box.top / NPR_BAND_ROWS),
                                        (uint16_t)(box.bottom / NPR_BAND_ROWS)};
        kept += (box.left <= box.right) & (box.top <= box.bottom) & !(hide_backs & back) & !unseen;
    }
    c->kept = kept;
}

static bool make_chunks(bins *b) {
    const npr_raster *r = b->stage.raster;
    size_t faces = 0;
    for (int i = 0; i < r->batch_count; i++) {
        faces += (size_t)r->batches[i].count;
    }
    b->chunks = calloc(faces / CHUNK + (size_t)r->batch_count + 1, sizeof *b->chunks);
    survivor *room = b->survivors = malloc((faces + 1) * sizeof *room);
    if (!b->chunks || !room) {
        return false;
    }
    for (int i = 0; i < r->batch_count; i++) {
        for (int32_t done = 0; done < r->batches[i].count; done += CHUNK) {
            int32_t count = r->batches[i].count - done < CHUNK ? r->batches[i].count - done : CHUNK;
            b->chunks[b->chunk_count++] = (chunk){i, r->batches[i].first + done, count, 0, room};
            room += count;
        }
    }
    return true;
}

/* A counting sort, which keeps the faces' order within each band. */
static bool sort_into_bands(bins *b, int band_count) {
    size_t *ends = b->band_ends = calloc((size_t)band_count + 1, sizeof *ends);
    if (!ends) {
        return false;
    }
    for (const chunk *c = b->chunks; c < b->chunks + b->chunk_count; c++) {
        for (const survivor *s = c->survivors; s < c->survivors + c->kept; s++) {
            for (int band = s->first_band; band <= s->last_band; band++) {
                ends[band + 1]++;
            }
        }
    }
    for (int band = 0; band < band_count; band++) {
        ends[band + 1] += ends[band];
    }
    b->entries = malloc((ends[band_count] + 1) * sizeof *b->entries);
    for (const chunk *c = b->chunks; b->entries && c < b->chunks + b->chunk_count; c++) {
        for (const survivor *s = c->survivors; s < c->survivors + c->kept; s++) {
            for (int band = s->first_band; band <= s->last_band; band++) {
                b->entries[ends[band]++] = (npr_entry){s->face, c->batch};
            }
        }
    }
    return b->entries != NULL;
}

static void draw(void *shared, int32_t band) {
    bins *b = shared;
    size_t start = band ? b->band_ends[band - 1] : 0;
    if (!npr_draw_band(&b->stage, band, b->entries + start, b->band_ends[band] - start)) {
        b->failed = true;
    }
}

bool npr_rasterise(const npr_raster *raster, npr_raster_targets targets) {
    int band_count = (raster->height + NPR_BAND_ROWS - 1) / NPR_BAND_ROWS;
    bins b = {.spots = malloc((size_t)raster->vertex_count * sizeof *b.spots),
              .projected = malloc((size_t)raster->vertex_count * 4 * sizeof *b.projected)};
    b.stage = (npr_stage){raster, targets, b.spots, b.projected};
    bool done = b.spots && b.projected && make_chunks(&b);
    if (done) {
        npr_parallel_for((raster->vertex_count + CHUNK - 1) / CHUNK, project, &b);
        npr_parallel_for(b.chunk_count, cull, &b);
        done = sort_into_bands(&b, band_count);
    }
    if (done) {
        npr_parallel_for(band_count, draw, &b);
    }
    free(b.spots);
    free(b.projected);
    free(b.chunks);
    free(b.survivors);
    free(b.band_ends);
    free(b.entries);
    return done && !b.failed;
}
