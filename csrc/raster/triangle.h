/* A face, tested against a block of samples as in Woop, Benthin and Wald, "Watertight Ray/Triangle
 * Intersection": the corners are moved so that the sample is at the origin. Nothing needs clipping,
 * two faces compute exactly opposite values along the edge they share, and a sample's result does
 * not depend on its grid. */
#ifndef NPR_RASTER_TRIANGLE_H
#define NPR_RASTER_TRIANGLE_H

#include "raster/band.h"

#include <float.h>
#include <math.h>

/* Of two faces in one plane the first stays, so they do not flicker. */
static const float coplanar = 1 - 1e-6F;

/* The corners' weights at (x, y) are a x + b y + c, before dividing by their sum: Olano and Greer,
 * "Triangle Scan Conversion using 2D Homogeneous Coordinates". */
typedef struct {
    double4 a, b, c;
} edges;

typedef struct {
    const int32_t *vertices;
    const float *corners[3]; /* projected */
    bool front, widened;
} face;

/* A face's longest side on the page, by the axis that it runs farthest along. */
typedef struct {
    int ends[2], axis;
    float start[2], way[2];
} spine;

/* The corners in the order that makes weights positive inside. */
typedef struct {
    float x[3], y[3], w[3], depth[3];
    float4 least; /* weight that is inside: a sample on an edge goes to just one face */
} triangle;

/* A large face's depth, as the ratio of two planes, and the range that it must keep to. */
typedef struct {
    edges sides;
    double over[3], under[3];
    float nearest, farthest;
} slope;

typedef struct {
    float8 depths;
    int8 inside;
} hits;

/* False if the face is edge-on, or is culled. */
NPR_INLINE bool look_up(const npr_stage *stage, const npr_entry *entry, face *f) {
    f->vertices = entry->vertices;
    f->widened = entry->widened;
    const float *p = f->corners[0] = stage->projected + 4 * (size_t)f->vertices[0];
    const float *u = f->corners[1] = stage->projected + 4 * (size_t)f->vertices[1];
    const float *v = f->corners[2] = stage->projected + 4 * (size_t)f->vertices[2];
    double volume = ((double)u[1] * v[2] - (double)u[2] * v[1]) * p[0] +
                    ((double)u[2] * v[0] - (double)u[0] * v[2]) * p[1] +
                    ((double)u[0] * v[1] - (double)u[1] * v[0]) * p[2];
    f->front = volume < 0;
    return f->front || (volume > 0 && !stage->raster.batches[entry->batch].cull);
}

NPR_INLINE void find_edges(const face *f, edges *e) {
    float4 u[4] = {float4_load(f->corners[1]), float4_load(f->corners[2]),
                   float4_load(f->corners[0])};
    float4_transpose(u);
    double4 next[3];
    double4 last[3];
    for (int i = 0; i < 3; i++) { /* products of floats are exact in double */
        next[i] = __builtin_convertvector(u[i], double4);
        last[i] = __builtin_convertvector(NPR_SHUFFLE(u[i], u[i], 1, 2, 0, 3), double4);
    }
    double sign = f->front ? -1 : 1;
    e->a = (next[1] * last[2] - next[2] * last[1]) * sign;
    e->b = (next[2] * last[0] - next[0] * last[2]) * sign;
    e->c = (next[0] * last[1] - next[1] * last[0]) * sign;
}

NPR_INLINE void set_up(const face *f, triangle *t) {
    const float *corners[3] = {f->corners[0], f->front ? f->corners[2] : f->corners[1],
                               f->front ? f->corners[1] : f->corners[2]};
    for (int i = 0; i < 3; i++) {
        t->x[i] = corners[i][0];
        t->y[i] = corners[i][1];
        t->w[i] = corners[i][2];
        t->depth[i] = corners[i][3];
    }
    float4 u[4] = {float4_load(corners[1]), float4_load(corners[2]), float4_load(corners[0])};
    float4_transpose(u);
    float4 v[3];
    for (int i = 0; i < 3; i++) {
        v[i] = NPR_SHUFFLE(u[i], u[i], 1, 2, 0, 3);
    }
    float4 a = u[1] * v[2] - u[2] * v[1];
    float4 b = u[2] * v[0] - u[0] * v[2];
    t->least = (float4)(((a > 0) | ((a == 0) & (b > 0))) & (int4)((float4){0} - FLT_MIN));
}

NPR_INLINE double sum3(const double4 *v) {
    return (*v)[0] + (*v)[1] + (*v)[2];
}

NPR_INLINE void find_slope(const face *f, slope *s) {
    find_edges(f, &s->sides);
    float depths[3] = {f->corners[0][3], f->corners[1][3], f->corners[2][3]};
    const double4 *parts[3] = {&s->sides.a, &s->sides.b, &s->sides.c};
    for (int i = 0; i < 3; i++) {
        double4 weighted = *parts[i] * (double4){depths[0], depths[1], depths[2], 0};
        s->over[i] = sum3(&weighted);
        s->under[i] = sum3(parts[i]);
    }
    s->nearest = npr_least(npr_least(depths[0], depths[1]), depths[2]);
    s->farthest = npr_most(npr_most(depths[0], depths[1]), depths[2]);
}

/* A face's box within a band, from the start of a block. */
NPR_INLINE npr_box box_in_band(const npr_band *b, npr_box box) {
    int first = b->top - b->stage.halo;
    return (npr_box){box.left & -4, first + (npr_greater(box.top - first, 0) & -2), box.right,
                     npr_lesser(box.bottom, b->top + NPR_BAND_ROWS - 1 + b->stage.halo)};
}

/* Narrows a large face's box to its span in the row of blocks that starts at `row`. */
NPR_INLINE npr_box span_of(const npr_stage *stage, const slope *s, npr_box box, int row) {
    const double slack = 0.25; /* pixels: well above the rounding error of a corner */
    double y = stage->origin + (row + 0.5) * stage->step;
    for (int i = 0; i < 3; i++) {
        double a = s->sides.a[i];
        double b = s->sides.b[i];
        double rest = b * y + s->sides.c[i] + fabs(b) * (0.5 * stage->step + slack);
        double crossing = (-rest / a - stage->origin) * stage->raster.per_side;
        if (a > 0 && crossing > box.left) {
            box.left = crossing < box.right + 8 ? (int)crossing : box.right + 8;
        } else if (a < 0 && crossing + 1 < box.right) {
            box.right = crossing > -1 ? (int)(crossing + 1) : -1;
        }
    }
    box.left &= -4;
    return box;
}

NPR_INLINE void depths_on_slope(const slope *s, const float8 *x, const float8 *y, float8 *out) {
    double4 across = {(*x)[0], (*x)[1], (*x)[2], (*x)[3]};
    float4 rows[2];
    for (int i = 0; i < 2; i++) {
        double down = (*y)[4 * i];
        double4 depth = (s->over[0] * across + (s->over[1] * down + s->over[2])) /
                        (s->under[0] * across + (s->under[1] * down + s->under[2]));
        rows[i] = float4_clamp(__builtin_convertvector(depth, float4), s->nearest, s->farthest);
    }
    float8_join(rows[0], rows[1], out);
}

/* Where the samples of the block at (column, row) lie on the page. */
NPR_INLINE void place_block(const npr_stage *stage, int column, int row, float8 *x, float8 *y) {
    *x = stage->origin + ((float)column + (float8){0, 1, 2, 3, 0, 1, 2, 3}) * stage->step;
    *y = stage->origin + ((float)row + (float8){0, 0, 0, 0, 1, 1, 1, 1}) * stage->step;
}

/* `s` is NULL for a small face. */
NPR_INLINE void hit(const triangle *t, const slope *s, const float8 *x, const float8 *y, hits *h) {
    float8 xs[3];
    float8 ys[3];
    for (int i = 0; i < 3; i++) {
        xs[i] = t->x[i] - *x * t->w[i];
        ys[i] = t->y[i] - *y * t->w[i];
    }
    float8 w0 = xs[1] * ys[2] - ys[1] * xs[2];
    float8 w1 = xs[2] * ys[0] - ys[2] * xs[0];
    float8 w2 = xs[0] * ys[1] - ys[0] * xs[1];
    h->inside = (w0 > t->least[0]) & (w1 > t->least[1]) & (w2 > t->least[2]);
    if (s) {
        depths_on_slope(s, x, y, &h->depths);
    } else {
        float8 rise = w1 * (t->depth[1] - t->depth[0]) + w2 * (t->depth[2] - t->depth[0]);
        h->depths = t->depth[0] + rise / (w0 + w1 + w2);
    }
}

/* Four values that are linear across the page: base + across (x - x0) + down (y - y0). */
typedef struct {
    float4 base, across, down;
    float x0, y0;
} planes;

NPR_INLINE float4 value_at(const planes *p, float x, float y) {
    return p->base + p->across * (x - p->x0) + p->down * (y - p->y0);
}

NPR_INLINE float dot3(float4 a, float4 b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

NPR_INLINE float4 unit3(float4 a) {
    return a / sqrtf(npr_most(dot3(a, a), FLT_MIN));
}

/* In local space. */
NPR_INLINE float4 flat_normal(const float *positions, const int32_t *vertices) {
    float4 first = float4_load(positions + 4 * (size_t)vertices[0]);
    float4 u = float4_load(positions + 4 * (size_t)vertices[1]) - first;
    float4 v = float4_load(positions + 4 * (size_t)vertices[2]) - first;
    float4 turned = u * NPR_SHUFFLE(v, v, 1, 2, 0, 3) - NPR_SHUFFLE(u, u, 1, 2, 0, 3) * v;
    return unit3((float4){turned[1], turned[2], turned[0], 0});
}

/* For a face that is wholly in front of the eye. */
NPR_INLINE spine spine_of(const face *f) {
    float4 u[4] = {float4_load(f->corners[0]), float4_load(f->corners[1]),
                   float4_load(f->corners[2]), float4_load(f->corners[0])};
    float4_transpose(u);
    float4 places[2] = {u[0] / u[2], u[1] / u[2]};
    spine s = {0};
    float extent = -1;
    for (int i = 0; i < 3; i++) {
        float x = places[0][i + 1] - places[0][i];
        float y = places[1][i + 1] - places[1][i];
        if (npr_most(fabsf(x), fabsf(y)) > extent) {
            extent = npr_most(fabsf(x), fabsf(y));
            s = (spine){
                {i, (i + 1) % 3}, fabsf(y) > fabsf(x), {places[0][i], places[1][i]}, {x, y}};
        }
    }
    return s;
}

/* Beside a thin face its own weights run wild, so these change only along its spine. */
NPR_INLINE void find_spine_weights(const face *f, planes *weights) {
    const spine s = spine_of(f);
    float4 base = {0};
    base[s.ends[0]] = 1 / f->corners[s.ends[0]][2];
    float4 change = -base;
    change[s.ends[1]] = 1 / f->corners[s.ends[1]][2];
    change /= s.way[s.axis];
    *weights = (planes){base, change * (float)(1 - s.axis), change * (float)s.axis, s.start[0],
                        s.start[1]};
}

/* The corners' weights. Measuring from near the face keeps the precision that floats have. */
NPR_INLINE void find_weights(const face *f, planes *weights) {
    if (f->widened) {
        find_spine_weights(f, weights);
        return;
    }
    const float reach = 16384; /* the largest page */
    const float *corner = f->corners[0];
    float inverse = corner[2] > 0 ? 1 / corner[2] : 0;
    float x0 = weights->x0 = (float)(int)npr_least(npr_most(corner[0] * inverse, 0), reach);
    float y0 = weights->y0 = (float)(int)npr_least(npr_most(corner[1] * inverse, 0), reach);
    edges e;
    find_edges(f, &e);
    weights->base = __builtin_convertvector(e.a * (double)x0 + (e.b * (double)y0 + e.c), float4);
    weights->across = __builtin_convertvector(e.a, float4);
    weights->down = __builtin_convertvector(e.b, float4);
}

NPR_INLINE float4 mix3(const float4 *values, float4 weights) {
    return values[0] * weights[0] + values[1] * weights[1] + values[2] * weights[2];
}

#endif
