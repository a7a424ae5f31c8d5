/* Finds what is visible at each sample, on the CPU. A software OpenGL driver spends most of a
 * frame on setting up triangles; this fills the same textures as shaders/geometry/surface.frag
 * and shadow_map.frag in a fraction of that time, and OpenGL shades from there. */
#ifndef NPR_RASTER_H
#define NPR_RASTER_H

#include "image/texture.h"

#include <stdbool.h>

/* Consecutive faces that are drawn alike. */
typedef struct {
    int32_t first, count;
    bool cull;                   /* skip faces seen from behind */
    bool solid;                  /* write depth, normal and id, and not only colour */
    bool blend;                  /* lay colour over what is there */
    float alpha_low, alpha_high; /* samples whose alpha is outside [low, high) are skipped */
    const npr_texture *texture;  /* or NULL */
} npr_raster_batch;

typedef struct {
    const float *positions; /* x, y, z, id */
    const float *normals, *tints, *uvs;
    const int32_t *faces;
    int32_t vertex_count;
    const npr_raster_batch *batches; /* those that cut out or blend come last */
    int batch_count;

    double to_page[3][4];  /* gives x * w, y * w and w */
    double depth_plane[4]; /* gives depth */
    float turn[3][4];      /* the view-space image of each axis, for normals */
    double nearest;        /* depth */
    double origin, step;   /* sample i lies at origin + i * step on the page, along both axes */
    int width, height;
} npr_raster;

/* Either `shadow_depth` alone, or `surface` and `lift` with or without `albedo`.
 * `lift` is filled only at pixel centres. */
typedef struct {
    float *shadow_depth, *surface;
    uint8_t *lift, *albedo;
} npr_raster_targets;

/* Fails only for want of memory. The result does not depend on the number of threads. */
bool npr_rasterise(const npr_raster *raster, npr_raster_targets targets);

#endif
