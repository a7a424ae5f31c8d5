/* Between the rasteriser's two halves: bins.c sorts faces into bands of rows, band.c fills one. */
#ifndef NPR_RASTER_BAND_H
#define NPR_RASTER_BAND_H

#include "raster/raster.h"

enum { NPR_BAND_ROWS = 16 }; /* few enough to stay in the cache */

/* A vertex's place in samples; NaN if it is behind the eye. */
typedef struct {
    float x, y;
} npr_spot;

/* The samples that a face may cover, ends included. */
typedef struct {
    int left, top, right, bottom;
} npr_box;

typedef struct {
    int32_t face, batch;
} npr_entry;

typedef struct {
    const npr_raster *raster;
    npr_raster_targets targets;
    const npr_spot *spots;
    const float *projected; /* x * w, y * w, w, depth */
} npr_stage;

NPR_INLINE float npr_least(float a, float b) {
    return a < b ? a : b;
}

NPR_INLINE float npr_most(float a, float b) {
    return a > b ? a : b;
}

/* Empty, with right < left or bottom < top, if the face lies between samples or off the page. */
NPR_INLINE npr_box npr_face_box(const npr_raster *raster, npr_spot a, npr_spot b, npr_spot c) {
    const float slack = 1.0F / 128; /* above the rounding error of a spot */
    float width = (float)raster->width;
    float height = (float)raster->height;
    if (__builtin_isnan(a.x + b.x + c.x)) {
        return (npr_box){0, 0, raster->width - 1, raster->height - 1};
    }
    float left = npr_least(npr_least(a.x, b.x), npr_least(c.x, width)) - slack;
    float top = npr_least(npr_least(a.y, b.y), npr_least(c.y, height)) - slack;
    float right = npr_most(npr_most(a.x, b.x), npr_most(c.x, -1)) + slack;
    float bottom = npr_most(npr_most(a.y, b.y), npr_most(c.y, -1)) + slack;
    return (npr_box){(int)npr_most(left + 1, 0), (int)npr_most(top + 1, 0),
                     (int)npr_least(right + 1, width) - 1, (int)npr_least(bottom + 1, height) - 1};
}

/* Clears a band, then draws the entries into it in order. False for want of memory. */
bool npr_draw_band(const npr_stage *stage, int band, const npr_entry *entries, size_t count);

#endif
