/* What samples get from the faces that own them, four at a time. */
#ifndef NPR_RASTER_FACET_H
#define NPR_RASTER_FACET_H

#include "raster/normal_map.h"

/* All zeros for nothing. */
typedef struct {
    planes normal; /* in local space and of any length, then the id */
    planes weights;
    float4 offsets[3];   /* [i][k]: how far corner i's tangent plane lies above corner k */
    float4 corners_side; /* the three vertices, then 1 if seen from the front and -1 if not */
    const tangent_frame *frame; /* NULL without a normal map */
} facet;

/* Four samples of a row. */
typedef struct {
    const facet *facets[4];
    float4 x, depths;
    float y;
} quartet;

/* Their texels, a channel to a vector. */
typedef struct {
    float4 depth, x, y, id;
} shapes;

/* `room` is for its tangent frame, and is NULL if the scene has no normal maps. */
NPR_INLINE void load_facet(const npr_stage *stage, const npr_entry *entry, tangent_frame *room,
                           facet *out) {
    const npr_raster *r = &stage->raster;
    face f;
    look_up(stage, entry, &f);
    planes weights;
    find_weights(&f, &weights);
    float side = f.front ? 1 : -1;
    float4 corners[4] = {0};
    float4 normals[3];
    for (int i = 0; i < 3; i++) {
        const float *n = r->normals + 3 * (size_t)f.vertices[i];
        normals[i] =
            f.widened ? flat_normal(r->positions, f.vertices) : (float4){n[0], n[1], n[2], 0};
        normals[i] *= side;
        corners[i] = float4_load(r->positions + 4 * (size_t)f.vertices[i]);
    }
    out->normal = (planes){mix3(normals, weights.base) + (float4){0, 0, 0, corners[2][3]},
                           mix3(normals, weights.across), mix3(normals, weights.down), weights.x0,
                           weights.y0};
    out->weights = weights;
    if (room) {
        load_normal_map(r, entry, &f, &weights, room);
    }
    out->frame = room && room->map.texture ? room : NULL;
    if (!stage->to.extras && !stage->to.triangles) {
        return;
    }
    float4_transpose(corners);
    for (int i = 0; i < 3; i++) {
        float4 heights = mix3(corners, normals[i]);
        out->offsets[i] = heights[i] - heights;
    }
    out->corners_side =
        (float4){(float)f.vertices[0], (float)f.vertices[1], (float)f.vertices[2], side};
}

/* Every `spacing`th sample from `column + skip`. `column` starts a block. */
NPR_INLINE void gather(const npr_band *b, const facet *facets, int column, int row, int skip,
                       int spacing, quartet *q) {
    const npr_block *blocks = npr_block_at(b, column, row);
    size_t lane = (size_t)npr_lane_at(b, 0, row);
    float depths[4];
    for (int i = 0; i < 4; i++) {
        int at = skip + i * spacing;
        q->facets[i] = facets + b->places[((const int32_t *)&blocks[at / 4].owners)[lane + at % 4]];
        depths[i] = ((const float *)&blocks[at / 4].depths)[lane + at % 4];
    }
    q->depths = (float4){depths[0], depths[1], depths[2], depths[3]};
    float4 columns = (float)(column + skip) + (float4){0, 1, 2, 3} * (float)spacing;
    q->x = b->stage.origin + columns * b->stage.step;
    q->y = b->stage.origin + (float)row * b->stage.step;
}

NPR_INLINE bool is_empty(const quartet *q) {
    return !int4_bits(q->depths < INFINITY);
}

/* Their normals are in local space, and of any length. */
NPR_INLINE vectors local_normals(const quartet *q, float4 *ids) {
    float4 local[4];
    for (int i = 0; i < 4; i++) {
        local[i] = value_at(&q->facets[i]->normal, q->x[i], q->y);
    }
    float4_transpose(local);
    *ids = local[3];
    return (vectors){local[0], local[1], local[2]};
}

NPR_INLINE void set_normals(const npr_raster *r, vectors normals, shapes *s) {
    float4 n[3];
    for (int i = 0; i < 3; i++) {
        n[i] = normals.x * r->turn[0][i] + normals.y * r->turn[1][i] + normals.z * r->turn[2][i];
    }
    float4 length = float4_sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
    float4 scale =
        1 / float4_max(NPR_PACKING_DIVISOR(float4_max, n[2], length), (float4){0} + 1e-30F);
    s->x = n[0] * scale;
    s->y = n[1] * scale;
}

/* Samples whose normals wait for their normal maps. It starts zeroed. */
typedef struct {
    npr_texel_batch batch;
    struct tilted {
        mapped_four four;
        vectors normals;
        shapes *out;
    } waiting[NPR_BATCH / 4];
} tilts;

NPR_DISPATCHED(finish_tilts, (r, queue), const npr_raster *r, tilts *queue) {
    npr_sample_batch(&queue->batch);
    for (int first = 0; first < queue->batch.count; first += 4) {
        const struct tilted *own = &queue->waiting[first / 4];
        set_normals(r, with_normal_map(&own->four, &queue->batch, first, own->normals), own->out);
    }
    queue->batch.count = 0;
}

/* With a `queue`, the normals may not be set until that is finished. */
NPR_INLINE void find_shapes(const npr_raster *r, const quartet *q, tilts *queue, shapes *out) {
    if (is_empty(q)) {
        *out = (shapes){0};
        return;
    }
    vectors normals = local_normals(q, &out->id);
    out->depth = (float4)((int4)q->depths & (q->depths < INFINITY));
    const tangent_frame *frames[4] = {q->facets[0]->frame, q->facets[1]->frame, q->facets[2]->frame,
                                      q->facets[3]->frame};
    struct tilted *own = queue ? &queue->waiting[queue->batch.count / 4] : NULL;
    if (!own || !ask_for_tilts(frames, q->x, q->y, &own->four, &queue->batch)) {
        set_normals(r, normals, out);
        return;
    }
    own->normals = normals;
    own->out = out;
    if (queue->batch.count == NPR_BATCH) {
        finish_tilts(r, queue);
    }
}

/* `room` is the number of texels left in the row. */
NPR_INLINE void store_shapes(float *to, shapes s, int room) {
    float4 texels[4] = {s.depth, s.x, s.y, s.id};
    float4_transpose(texels);
    npr_copy_lanes(to, texels, sizeof(float4), room);
}

/* In bytes. */
NPR_INLINE int4 terminator_offsets_of(const quartet *q) {
    float4 weights[4];
    float4 terms[4];
    for (int i = 0; i < 4; i++) {
        weights[i] = value_at(&q->facets[i]->weights, q->x[i], q->y);
        terms[i] = mix3(q->facets[i]->offsets, weights[i]) * weights[i];
    }
    float4_transpose(weights);
    float4_transpose(terms);
    float4 sum = weights[0] + weights[1] + weights[2];
    float4 heights = (terms[0] + terms[1] + terms[2]) / (sum * sum * NPR_LONGEST_OFFSET);
    heights = float4_clamp(heights, 0, 1);
    return __builtin_convertvector(float4_sqrt(heights) * 255 + 0.5F, int4);
}

/* See shaders/lib/triangles.glsl. */
NPR_INLINE void store_triangles(float *to, const quartet *q, int room) {
    const float steps = (1 << NPR_WEIGHT_BITS) - 1;
    float4 texels[4];
    for (int i = 0; i < 4; i++) {
        float4 weights = value_at(&q->facets[i]->weights, q->x[i], q->y);
        weights = float4_max(weights, (float4){0});
        weights =
            float4_max(weights * (steps / (weights[0] + weights[1] + weights[2])), (float4){0});
        int code = 1 + (int)npr_least(weights[1] + 0.5F, steps) * (1 << NPR_WEIGHT_BITS) +
                   (int)npr_least(weights[2] + 0.5F, steps);
        texels[i] = q->facets[i]->corners_side * (float4){1, 1, 1, (float)code};
    }
    npr_copy_lanes(to, texels, sizeof(float4), room);
}

#endif
