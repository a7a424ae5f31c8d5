/* A face, ready to be tested against samples: Olano and Greer, "Triangle Scan Conversion using 2D
 * Homogeneous Coordinates", which needs no clipping. Two faces compute exactly opposite values
 * along the edge they share, so there are no gaps, and a sample's result does not depend on its
 * grid. */
#ifndef NPR_RASTER_TRIANGLE_H
#define NPR_RASTER_TRIANGLE_H

#include "raster/band.h"

#include <math.h>

typedef struct {
    /* A corner's weight at (x, y) is a x + (b y + c), before dividing by the sum of all three. */
    double a[3], b[3], c[3];
    double least[3]; /* weight that is inside: a sample on an edge goes to just one face */
    float4 depths;
    const int32_t *vertices;
    const npr_raster_batch *batch;
    float side; /* 1 seen from the front, -1 from behind */
} triangle;

/* False if the face is edge-on, or is culled. */
NPR_INLINE bool set_up(const npr_stage *stage, npr_entry entry, triangle *t) {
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

#endif
