/* Finds what is visible at each sample, on the CPU. A software OpenGL driver spends most of a
 * frame on setting up triangles; this finds the same values as shaders/frame/surface.frag
 * and shadow_map.frag in a fraction of that time, and OpenGL shades from there. */
#ifndef NPR_RASTER_H
#define NPR_RASTER_H

#include "image/texture.h"
#include "lib/layout.glsl"
#include "rect.h"
#include "tiles.h"

#include <stdbool.h>

/* Consecutive faces that are drawn alike. */
typedef struct {
    int32_t first, count;
    bool cull;                   /* skip faces seen from behind */
    bool solid;                  /* write depth, normal and id */
    bool colored;                /* write albedo and emission */
    bool blend;                  /* lay colour over what is there */
    float alpha_low, alpha_high; /* samples whose alpha is outside [low, high) are skipped */
    const npr_texture *texture, *emission_map, *normal_map; /* each may be NULL */
    float emission[3];     /* linear. It is added to the albedo too */
    float normal_strength; /* scales the slopes of the normal map */
} npr_raster_batch;

typedef struct {
    const float *positions; /* x, y, z, id */
    const float *normals, *tints, *uvs;
    const int32_t *faces;
    int32_t vertex_count;
    const npr_raster_batch *batches; /* those that cut out or blend come last */
    int batch_count;
    bool has_normal_maps;

    double to_page[3][4];  /* gives x * w, y * w and w */
    double depth_plane[4]; /* gives depth */
    float turn[3][4];      /* the view-space image of each axis, for normals */
    double nearest;        /* depth */
    float smooth_bend;     /* the most that planar depth may bend across a pixel that is smooth */
    bool orthographic;
    float pixel_pitch; /* a pixel's width at a depth of 1 if wires are widened, or else 0: see
                          wires.c */
    int width, height; /* of the page, in pixels */
    int per_side;      /* 1 samples the pixels' centres; 2 also their sides and corners */
} npr_raster;

/* The samples of some edge tiles that lie side by side, with those on their far sides. */
typedef struct {
    int left, top, columns, rows;
    int end; /* the tile after the last */
} npr_edge_run;

/* Moves `run`, which starts zeroed, to the next one in row `y` of a page's tiles. It is false when
 * there are no more. */
bool npr_next_edge_run(const npr_raster *page, const npr_tile *tiles, int y, npr_edge_run *run);

/* Either `shadow_depth` alone, or `tiles` and any of the rest. shaders/lib/surface.glsl says what
 * their texels hold. */
typedef struct {
    float *shadow_depth;
    npr_tile *tiles;      /* zeroed by the caller */
    float *surface;       /* at pixel centres */
    uint8_t *extras;      /* at pixel centres */
    float *triangles;     /* at pixel centres */
    uint8_t *albedo;      /* at every sample */
    uint8_t *mean_albedo; /* for each pixel, with two samples a side; it needs `albedo` */
    uint8_t *emission;    /* at every sample */
    float *samples;       /* as `surface`, at every sample */
    /* The same, only in edge tiles. For each row of tiles this gets its runs end to end, in a block
     * that the caller frees. */
    float **edge_samples;
    /* If there is a listener, the calling thread tells it of each band of samples once that is
     * drawn, and again once its `mean_albedo` is mixed. Beside the rectangle, all but
     * `shadow_depth` is zero. */
    void (*on_band)(void *listener, npr_rect samples, bool is_mixed);
    void *listener;
} npr_raster_targets;

static inline int npr_samples_in(int pixels, int per_side) {
    return pixels * per_side + per_side - 1;
}

/* Fails only for want of memory. The result does not depend on the number of threads. */
bool npr_rasterise(const npr_raster *raster, npr_raster_targets targets);

#endif
