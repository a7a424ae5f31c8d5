/* Between the rasteriser's stages. culling.c drops faces, and bins.c sorts the rest into bands of
 * rows. In each band, band.c finds the face that wins each sample, colors.c its colour, and
 * shapes.c all the rest. means.c then mixes the colours for each pixel. */
#ifndef NPR_RASTER_BAND_H
#define NPR_RASTER_BAND_H

#include "raster/raster.h"

enum { NPR_BAND_ROWS = 32 }; /* of samples: few enough to stay in the cache */

/* The samples that a face may cover, ends included. */
typedef struct {
    int32_t left, top, right, bottom;
} npr_box;

/* A vertex's place in pixels; NaN if it is behind the eye. */
typedef struct {
    float x, y;
} npr_spot;

typedef struct {
    int32_t vertices[3];
    uint32_t batch : 28;
    uint32_t back : 1;    /* plainly seen from behind, so most likely hidden */
    uint32_t large : 1;   /* too large for depth to be interpolated in floats */
    uint32_t thin : 1;    /* may be part of a wire; its box then has a sample to spare all round */
    uint32_t widened : 1; /* has taken a sample in this band that it does not cover */
    npr_box box;
} npr_entry;

typedef struct {
    npr_raster raster;
    npr_raster_targets to;
    const float *projected; /* x * w, y * w, w, depth */
    int columns, rows;      /* of samples */
    float origin, step;     /* sample i lies at origin + i * step on the page, along both axes */
    int halo;               /* rows that a band draws above and below its own, to find edges */
} npr_stage;

/* Samples are held in blocks of four columns by two rows, which suit small faces better than a
 * row of eight. */
typedef struct {
    float8 depths;
    int8 owners; /* entry + 1, or 0 */
} npr_block;

typedef struct {
    npr_stage stage; /* a copy, which the compiler knows that stores to targets cannot change */
    npr_entry *entries;
    int32_t count;
    int top, bottom; /* its own rows, ends included */
    int left, right; /* the columns that faces reach, and a tile more; `right` is excluded */
    npr_block *blocks;
    size_t stride;   /* blocks to a row of them */
    int32_t *places; /* by owner: its number among those that own any sample, from 1 */
    int32_t owners;  /* how many those are */
} npr_band;

NPR_INLINE int npr_lesser(int a, int b) {
    return a < b ? a : b;
}

NPR_INLINE int npr_greater(int a, int b) {
    return a > b ? a : b;
}

NPR_INLINE float npr_least(float a, float b) {
    return a < b ? a : b;
}

NPR_INLINE float npr_most(float a, float b) {
    return a > b ? a : b;
}

/* Whether there are samples enough to be worth starting threads for. */
NPR_INLINE bool npr_is_large(const npr_stage *stage) {
    enum { FEW_SAMPLES = 10000 };
    return (int64_t)stage->columns * stage->rows > FEW_SAMPLES;
}

/* Faces come in no order of place, so their vertices are seldom in the cache. */
NPR_INLINE void npr_prefetch(const float *by_vertex, size_t width, const npr_entry *entry) {
    for (int i = 0; i < 3; i++) {
        __builtin_prefetch(by_vertex + width * (size_t)entry->vertices[i]);
    }
}

/* The block that holds a sample, and its lane there. */
NPR_INLINE npr_block *npr_block_at(const npr_band *b, int column, int row) {
    return b->blocks + (size_t)(row - b->top + b->stage.halo) / 2 * b->stride +
           (size_t)(column - b->left) / 4;
}

NPR_INLINE int npr_lane_at(const npr_band *b, int column, int row) {
    return 4 * ((row + b->stage.halo) & 1) + (column & 3);
}

/* Of `count` faces of a batch, lists those that may cover a sample, and returns how many they are.
 * `kept` has room for one more than `count`. */
int32_t npr_cull(const npr_stage *stage, const npr_spot *spots, int32_t batch, int32_t first,
                 int32_t count, npr_entry *kept);

/* These are false for want of memory. Entries are in the order of drawing. `used` gets the band's
 * rows, and the columns that faces reach. */
bool npr_draw_band(const npr_stage *stage, int index, npr_entry *entries, int32_t count,
                   npr_rect *used);
bool npr_paint_owners(const npr_band *b);
bool npr_resolve_shapes(const npr_band *b);

/* Gives the thin ones among the first `count` faces the samples that they pass closest to. */
void npr_widen_wires(const npr_band *b, int32_t count);

/* Fills a band of `mean_albedo`, once all the bands are drawn. */
void npr_mix_albedo(const npr_stage *stage, int band);

/* Draws a face that cuts out or blends, over what is there. */
void npr_paint_face(const npr_band *b, int32_t entry);

#endif
