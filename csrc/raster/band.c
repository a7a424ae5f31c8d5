/* Scan conversion after Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous
 * Coordinates", which needs no clipping. Two faces compute exactly opposite values along the edge
 * they share, so there are no gaps, and a sample's result does not depend on the grid it is in. */
#include "raster/band.h"

#include <math.h>

enum { WIDEST_BOX = 12 }; /* samples; in wider boxes each row is first cut to the face */

/* Of two faces in one plane the first stays, so they do not flicker. */
static const float coplanar = 1 - 1e-6F;
static const float longest_lift = 0.25F; /* as in shaders/lib/packing.glsl */

typedef struct {
    /* A corner's weight at (x, y) is a x + (b y + c), before dividing by the sum of all three. */
    double a[3], b[3], c[3];
    double least[3]; /* weight that is inside: a sample on an edge goes to just one face */
    float4 depths;
    const int32_t *vertices;
    const npr_raster_batch *batch;
    float side; /* 1 seen from the front, -1 from behind */
} triangle;

typedef struct {
    float4 normals[3]; /* in view space */
    float4 lifts[3];   /* [i][k]: how far corner i's tangent plane lies above corner k */
    float4 tints[3], uvs[3];
    float4 uv_slopes, weight_slopes; /* of the weighted uv, and the weights' sum: x, x, y, y */
    float id;
} attributes;

static inline bool set_up(const npr_stage *stage, npr_entry entry, triangle *t) {
    t->vertices = stage->raster->faces + 3 * (size_t)entry.face;
    t->batch = &stage->raster->batches[entry.batch];
    const float *p[3];
    for (int i = 0; i < 3; i++) {
        p[i] = stage->projected + 4 * (size_t)t->vertices[i];
    }
    for (int i = 0; i < 3; i++) { /* products of floats are exact in double */
        const float *u = p[(i + 1) % 3];
        const float *v = p[(i + 2) % 3];
        t->a[i] = (double)u[1] * v[2] - (double)u[2] * v[1];
        t->b[i] = (double)u[2] * v[0] - (double)u[0] * v[2];
        t->c[i] = (double)u[0] * v[1] - (double)u[1] * v[0];
    }
    double volume = t->a[0] * p[0][0] + t->b[0] * p[0][1] + t->c[0] * p[0][2];
    if (!(volume < 0 || (volume > 0 && !t->batch->cull))) {
        return false;
    }
    double sign = copysign(1, volume);
    for (int i = 0; i < 3; i++) {
        t->a[i] *= sign;
        t->b[i] *= sign;
        t->c[i] *= sign;
        t->least[i] = (t->a[i] > 0) | ((t->a[i] == 0) & (t->b[i] > 0)) ? -1e-300 : 0;
    }
    t->side = (float)-sign;
    t->depths = (float4){p[0][3], p[1][3], p[2][3], 0};
    return true;
}

static inline void load_paint(const npr_raster *r, const triangle *t, attributes *at) {
    const npr_texture *texture = t->batch->texture;
    at->uv_slopes = at->weight_slopes = (float4){0};
    for (int i = 0; i < 3; i++) {
        size_t v = (size_t)t->vertices[i];
        at->tints[i] = float4_load(r->tints + 4 * v);
        if (texture) {
            float4 slopes = {(float)t->a[i], (float)t->a[i], (float)t->b[i], (float)t->b[i]};
            at->uvs[i] = (float4){r->uvs[2 * v], 1 - r->uvs[2 * v + 1], r->uvs[2 * v],
                                  1 - r->uvs[2 * v + 1]};
            at->uv_slopes += (at->uvs[i] - at->uvs[0]) * slopes;
            at->weight_slopes += slopes;
        }
    }
}

static inline void load_shape(const npr_raster *r, const float4 *turn, const triangle *t,
                              attributes *at) {
    float4 corners[3]; /* x, y and z, of the three corners */
    for (int c = 0; c < 3; c++) {
        corners[c] = (float4){r->positions[4 * (size_t)t->vertices[0] + c],
                              r->positions[4 * (size_t)t->vertices[1] + c],
                              r->positions[4 * (size_t)t->vertices[2] + c], 0};
    }
    for (int i = 0; i < 3; i++) {
        const float *n = r->normals + 3 * (size_t)t->vertices[i];
        float4 heights = (corners[0] * n[0] + corners[1] * n[1] + corners[2] * n[2]) * t->side;
        at->normals[i] = (turn[0] * n[0] + turn[1] * n[1] + turn[2] * n[2]) * t->side;
        at->lifts[i] = heights[i] - heights;
    }
    at->id = r->positions[4 * (size_t)t->vertices[2] + 3];
}

static inline float4 mix3(const float4 *values, float4 weights) {
    return values[0] * weights[0] + values[1] * weights[1] + values[2] * weights[2];
}

static inline float dot3(float4 a, float4 b) {
    float4 product = a * b;
    return product[0] + product[1] + product[2];
}

static inline float4 paint(const triangle *t, const attributes *at, float4 weights, float scale) {
    float4 color = mix3(at->tints, weights);
    const npr_texture *texture = t->batch->texture;
    if (texture) {
        /* Detail suits samples half a pixel apart, whichever grid is being drawn. */
        float width = 0.5F * (float)texture->levels[0].width;
        float height = 0.5F * (float)texture->levels[0].height;
        float4 uv = mix3(at->uvs, weights);
        float4 step = (at->uv_slopes - (uv - at->uvs[0]) * at->weight_slopes) * scale *
                      (float4){width, height, width, height};
        step *= step;
        color *= npr_texture_sample(texture, uv[0], uv[1],
                                    npr_most(step[0] + step[1], step[2] + step[3]));
    }
    return color;
}

static inline void store_color(uint8_t *out, float4 color, bool blend) {
    uint8_t srgb[4] = {npr_to_srgb(color[0]), npr_to_srgb(color[1]), npr_to_srgb(color[2]), 255};
    for (int c = 0; blend && c < 4; c++) {
        srgb[c] = (uint8_t)((float)out[c] + (float)(srgb[c] - out[c]) * color[3] + 0.5F);
    }
    memcpy(out, srgb, sizeof srgb);
}

static inline void store_shape(const npr_raster_targets *to, size_t at, const attributes *from,
                               float4 weights, float depth) {
    float4 n = mix3(from->normals, weights);
    float length = sqrtf(dot3(n, n));
    float scale = 1 / npr_most(length + n[2], 1e-3F * length + 1e-20F);
    float lift = npr_most(dot3(mix3(from->lifts, weights), weights), 0) * (1 / longest_lift);
    float4_store(to->surface + 4 * at, (float4){depth, n[0] * scale, n[1] * scale, from->id});
    to->lift[at] = (uint8_t)(sqrtf(npr_least(lift, 1)) * 255 + 0.5F);
}

/* Narrows a row of the box to the face, with a sample to spare. */
static inline void cut_row(const npr_raster *r, const triangle *t, const double *rest, int *left,
                           int *right) {
    for (int i = 0; i < 3; i++) {
        double crossing = (-rest[i] / t->a[i] - r->origin) / r->step;
        if (t->a[i] > 0 && crossing > *left) {
            *left = crossing < *right + 1 ? (int)crossing : *right + 1;
        } else if (t->a[i] < 0 && crossing + 1 < *right) {
            *right = crossing > -1 ? (int)(crossing + 1) : -1;
        }
    }
}

/* `shadow` and `painted` are constants at each call, so each kind of face gets a loop of its own. */
static inline __attribute__((always_inline)) void fill(const npr_raster *r,
                                                       const npr_raster_targets *to,
                                                       const triangle *t, const attributes *from,
                                                       npr_box box, bool shadow, bool painted) {
    float nearest = (float)r->nearest;
    for (int row = box.top; row <= box.bottom; row++) {
        double y = r->origin + row * r->step;
        double rest[3] = {t->b[0] * y + t->c[0], t->b[1] * y + t->c[1], t->b[2] * y + t->c[2]};
        int left = box.left;
        int right = box.right;
        if (right - left > WIDEST_BOX) {
            cut_row(r, t, rest, &left, &right);
        }
        for (int column = left; column <= right; column++) {
            double x = r->origin + column * r->step;
            double w0 = t->a[0] * x + rest[0];
            double w1 = t->a[1] * x + rest[1];
            double w2 = t->a[2] * x + rest[2];
            if (!((w0 > t->least[0]) & (w1 > t->least[1]) & (w2 > t->least[2]))) {
                continue;
            }
            size_t at = (size_t)row * (size_t)r->width + (size_t)column;
            float scale = 1 / (float)(w0 + w1 + w2);
            float4 weights = (float4){(float)w0, (float)w1, (float)w2, 0} * scale;
            float depth = dot3(t->depths, weights);
            float old = shadow ? to->shadow_depth[at] : to->surface[4 * at];
            float limit = t->batch->solid ? old * coplanar : old / coplanar;
            if (!(depth >= nearest && (depth < limit || (!shadow && old == 0)))) {
                continue;
            }
            if (painted) {
                float4 color = paint(t, from, weights, scale);
                if (color[3] < t->batch->alpha_low || color[3] >= t->batch->alpha_high) {
                    continue;
                }
                if (to->albedo) {
                    store_color(to->albedo + 4 * at, color, t->batch->blend);
                }
            }
            if (shadow) {
                to->shadow_depth[at] = depth;
            } else if (t->batch->solid) {
                store_shape(to, at, from, weights, depth);
            }
        }
    }
}

static void clear(const npr_raster_targets *to, size_t first, size_t count) {
    for (size_t i = 0; to->shadow_depth && i < count; i++) {
        to->shadow_depth[first + i] = 1;
    }
    if (to->surface) {
        memset(to->surface + 4 * first, 0, count * 4 * sizeof(float));
        memset(to->lift + first, 0, count);
    }
    if (to->albedo) {
        memset(to->albedo + 4 * first, 0, count * 4);
    }
}

void npr_draw_band(const npr_stage *stage, int band, const npr_entry *entries, size_t count) {
    /* Local copies, which the compiler knows that stores to the targets cannot change. */
    const npr_raster r = *stage->raster;
    const npr_raster_targets to = stage->targets;
    int top = band * NPR_BAND_ROWS;
    int bottom = (top + NPR_BAND_ROWS < r.height ? top + NPR_BAND_ROWS : r.height) - 1;
    float4 turn[3];
    for (int c = 0; c < 3; c++) {
        turn[c] = (float4){(float)r.rotation[0][c], (float)r.rotation[1][c], (float)r.rotation[2][c], 0};
    }
    clear(&to, (size_t)top * (size_t)r.width, (size_t)(bottom - top + 1) * (size_t)r.width);
    attributes from = {0};
    for (size_t i = 0; i < count; i++) {
        triangle t;
        if (!set_up(stage, entries[i], &t)) {
            continue;
        }
        npr_box box = npr_face_box(&r, stage->spots[t.vertices[0]], stage->spots[t.vertices[1]],
                                   stage->spots[t.vertices[2]]);
        box.top = box.top > top ? box.top : top;
        box.bottom = box.bottom < bottom ? box.bottom : bottom;
        bool painted = to.albedo || t.batch->alpha_low > 0;
        if (painted) {
            load_paint(&r, &t, &from);
        }
        if (to.surface) {
            load_shape(&r, turn, &t, &from);
        }
        if (to.surface && painted) {
            fill(&r, &to, &t, &from, box, false, true);
        } else if (to.surface) {
            fill(&r, &to, &t, &from, box, false, false);
        } else if (painted) {
            fill(&r, &to, &t, &from, box, true, true);
        } else {
            fill(&r, &to, &t, &from, box, true, false);
        }
    }
}
