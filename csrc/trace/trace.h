/* Traces the edges that a shader found into smooth curves, and draws those as strokes. Functions
 * that return bool fail only for want of memory. */
#ifndef NPR_TRACE_H
#define NPR_TRACE_H

#include "arena.h"
#include "vector.h"

#include <math.h>
#include <stdbool.h>

enum { NPR_MOST_LAYERS = 4 };

/* An rgba8 image of edges: see lib/cracks.glsl and lib/edgel.glsl. */
typedef struct {
    uint8_t *texels; /* tracing erases them */
    int width, height;
    int samples;          /* to a pixel's side, that cracks were found among; 0 for edgels */
    float cell_x, cell_y; /* pixels of the page to a texel */
    float widest;         /* the width that the byte 255 stands for */
    float shortest;       /* a curve with free ends fades out at about this length */
    float merging;        /* it gives way to an earlier curve that runs this near */
    float chance; /* if set, weights are chances, and a long curve needs about this to be drawn */
} npr_layer;

typedef struct {
    npr_layer layers[NPR_MOST_LAYERS];
    int layer_count;
    int width, height; /* of the page */
    float unit;
    float reach; /* no ink lies further than this from its curve */
    bool antialias;
    bool spaced; /* whether close lines thin */
} npr_tracing;

/* A point of a curve, in pixels from the page's corner. */
typedef struct {
    float x, y, width;
    float tag; /* the two lowest bits of its crack's byte */
} npr_dot;

/* A closed curve's last dot repeats its first. */
typedef struct {
    int32_t first, count;
    int layer;
    float rank; /* of two curves in a layer that run together, the higher stays */
    float merging;
    bool closed, free[2];
} npr_curve;

typedef struct {
    npr_vector dots, curves;
} npr_curves;

static inline float npr_ramp(float from, float to, float x) {
    float share = (x - from) / (to - from);
    return share < 0 ? 0 : share > 1 ? 1 : share;
}

static inline float npr_lesser(float a, float b) {
    return a < b ? a : b;
}

static inline float npr_greater(float a, float b) {
    return a > b ? a : b;
}

static inline float npr_length(float x, float y) {
    return sqrtf(x * x + y * y);
}

static inline float npr_apart(const npr_dot *a, const npr_dot *b) {
    return npr_length(a->x - b->x, a->y - b->y);
}

static inline bool npr_add_dot(npr_vector *dots, npr_dot dot) {
    npr_dot *slot = npr_vector_push(dots, sizeof *slot);
    if (slot) {
        *slot = dot;
    }
    return slot != NULL;
}

static inline void npr_reverse_dots(npr_dot *dots, size_t count) {
    for (size_t i = 0; 2 * i + 1 < count; i++) {
        npr_dot kept = dots[i];
        dots[i] = dots[count - 1 - i];
        dots[count - 1 - i] = kept;
    }
}

static inline void npr_free_curves(npr_curves *curves) {
    free(curves->dots.items);
    free(curves->curves.items);
}

/* Finds the curves of all the layers, whose texels have been set, and takes the two steps below. */
bool npr_trace(const npr_tracing *tracing, npr_curves *curves);

/* Finds the free ends, and fades out the curves that are too short. */
bool npr_drop_specks(const npr_tracing *tracing, npr_curves *curves);

/* Merges and thins close lines, and tapers free ends. */
bool npr_shape_curves(const npr_tracing *tracing, npr_curves *curves);

/* Takes the width from the dots that lie where an rgba8 image of the page has no red. */
bool npr_keep_where(npr_curves *curves, const uint8_t *texels, int width, int height);

/* Fills rgba8 texels of the page, as lib/lines.glsl reads them. */
void npr_draw_curves(const npr_tracing *tracing, const npr_curves *curves, uint8_t *texels);

/* How much of its width a dot keeps on each side, and whether it stays at all. All are 0..1. */
typedef struct {
    float left, right, kept;
    float joined; /* 1 for an end that lies on a line of its own layer or an earlier one */
} npr_spacing;

/* Finds the spacing of every dot. Dots must lie a few pixels apart at most. With a `unit` of 0,
 * nothing is thinned, and no end counts as joined. */
bool npr_find_spacing(const npr_curves *curves, float unit, npr_spacing *spacings);

/* The same with a `unit` of 0, but for the span from each dot to the next. It is judged at its
 * middle, where its direction is clear. */
bool npr_find_doubles(const npr_curves *curves, npr_spacing *spacings);

/* Thins all lines where much ink lies close together, whichever way it runs. */
bool npr_thin_crowds(const npr_curves *curves, float unit, npr_spacing *spacings);

/* Blurs `count` values that lie `stride` floats apart, over `radius` of them to each side. */
void npr_blur_along(float *values, int32_t count, size_t stride, int radius, float *scratch);

#endif
