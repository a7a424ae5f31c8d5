/* Images that another program made: checking and converting them, and packing them as textures. */
#ifndef NPR_BUFFERS_H
#define NPR_BUFFERS_H

#include "tiles.h"

#include <math.h>

enum { NPR_ROWS_IN_A_BAND = 8 * NPR_TILE }; /* a piece of parallel work */

static inline int npr_bands_in(int rows) {
    return (rows + NPR_ROWS_IN_A_BAND - 1) / NPR_ROWS_IN_A_BAND;
}

#define NPR_NOTHING_BEYOND 1e9F /* Blender writes a depth of 1e10 where a ray hits nothing */

/* An array of any strides and any real type, in the machine's byte order. */
typedef struct {
    const char *data;
    char kind; /* as NumPy's: 'b', 'i', 'u' or 'f' */
    int item;  /* bytes */
    int height, width, channels;
    ptrdiff_t strides[3];
} npr_plane;

/* What a conversion has seen. It starts as NPR_NO_RANGE. */
typedef struct {
    double low, high, greatest_negative;
    bool has_nan;
} npr_range;
#define NPR_NO_RANGE ((npr_range){INFINITY, -INFINITY, -INFINITY, false})

typedef struct {
    double near, far, top; /* of a z-buffer, whose far plane is stored as `top`; else 0 */
    bool orthographic;
    double beyond;       /* other depth means nothing from this size on */
    double to_ray[2][3]; /* for a distance from the eye: from a pixel to its ray; else zeros */
} npr_depth_rule;

typedef struct {
    double scale, offset; /* from stored values to vectors */
    double most_error;    /* a vector whose length is further from 1 means nothing */
    double turn[3][3];
} npr_normal_rule;

typedef struct {
    double top; /* what stands for white */
    bool is_linear;
    double exposure; /* of linear light, whose highlights are then rolled off; 0 for neither */
} npr_color_rule;

typedef enum { NPR_DEPTHS, NPR_NORMALS, NPR_COLORS } npr_source_kind;

/* A caller's array, and how it gets the form that npr.Buffers has: floats for depth and normals,
 * and bytes for colour. */
typedef struct {
    npr_source_kind kind;
    npr_plane plane; /* Its data is NULL if there is none. */
    union {
        npr_depth_rule depth;
        npr_normal_rule normal;
        npr_color_rule color;
    } rule;
} npr_source;

enum { NPR_MOST_CHANNELS = 4 };

/* In that form. Colour has four if the plane has two or four. */
static inline int npr_channels_of(const npr_source *source) {
    bool has_alpha = source->kind == NPR_COLORS && source->plane.channels % 2 == 0;
    return source->kind == NPR_DEPTHS ? 1 : 3 + has_alpha;
}

/* Checks and converts `count` pixels of a row, from `x`. If they have their form already, the
 * result points into the caller's array. Otherwise it is `out`. `scratch` has room for
 * NPR_MOST_CHANNELS doubles a pixel. */
const void *npr_converted_run(const npr_source *source, int x, int y, int count, double *scratch,
                              void *out, npr_range *range);

/* Whether all of it has its form already, and lies in one block, so that it needs no copy. */
bool npr_is_converted(const npr_source *source);

/* Converts all of it. This is false for want of memory. */
bool npr_convert(const npr_source *source, void *out, npr_range *range);

npr_range npr_joined_ranges(npr_range a, npr_range b);

enum { NPR_DEPTH_SOURCE, NPR_NORMAL_SOURCE, NPR_FIRST_IMAGE, NPR_SOURCES = NPR_FIRST_IMAGE + 2 };

/* One view's buffers, any of which may be absent. */
typedef struct {
    int width, height;
    npr_source sources[NPR_SOURCES]; /* The images are the colour, and the albedo. */
    const bool *mask;
    const int32_t *ids;
    float radius;      /* one local unit */
    float flat_depth;  /* in local units, if there are no depths */
    int32_t other_id;  /* for what is covered, but has the id 0 */
    float smooth_bend; /* these two are as in npr_raster */
    bool orthographic;
    unsigned fringed; /* the images that were antialiased, though depth was not: see fringes.c */
    float least_gap;  /* of depth between two surfaces, at a depth of 1 */
} npr_buffers;

enum { NPR_FRINGED_COLOR = 1, NPR_FRINGED_ALBEDO = 2, NPR_FRINGED_NORMALS = 4 };

typedef struct {
    float *surface; /* see shaders/lib/surface.glsl */
    uint8_t *images[2];
    npr_tile *tiles; /* zeroed by the caller */
    bool *covered;   /* as `coverage` in _analysis/buffers/interpreting.py has it */
} npr_packed;

/* Mends one band of rows, once all are packed. */
void npr_remove_fringes(const npr_buffers *from, npr_packed to, int band);

/* Checks, converts and packs each row while it is in the cache. It fills those of `to` that are not
 * NULL, and each source's range. A surface needs `tiles` and `covered`. Fails only for want of
 * memory. */
bool npr_pack_buffers(const npr_buffers *from, npr_packed to, npr_range *ranges);

/* Adds every `step`th pixel of a packed surface to the row of its id, of `count`: its x and y times
 * its weight, that weight, its depth, and 1. The weight is its depth, or 1 if `orthographic`. */
void npr_sum_objects(const float *surface, int width, int height, bool orthographic, int step,
                     int count, double (*sums)[5]);

#endif
