/* Images that another program made: checking and converting them, and packing them as textures. */
#ifndef NPR_BUFFERS_H
#define NPR_BUFFERS_H

#include "tiles.h"

enum { NPR_ROWS_IN_A_BAND = 16 * NPR_TILE }; /* a piece of parallel work */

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

/* Each fills `out` with the form that npr.Buffers has, and is false for want of memory. Colour has
 * four channels if the plane has two or four, and otherwise three. */
bool npr_convert_depth(const npr_plane *plane, const void *rule, void *out, npr_range *range);
bool npr_convert_normals(const npr_plane *plane, const void *rule, void *out, npr_range *range);
bool npr_convert_colors(const npr_plane *plane, const void *rule, void *out, npr_range *range);

/* Whether floats have that form already, so that they need no copy. */
bool npr_is_plain_depth(const float *depths, size_t count, float beyond);
bool npr_are_unit_or_zero(const float *normals, size_t count);

/* Buffers in that form. Any may be NULL, but a surface needs `covered`. */
typedef struct {
    int width, height;
    const bool *covered;
    const float *depths, *normals;
    const int32_t *ids;
    const uint8_t *images[2]; /* the colour, and the albedo */
    int channels[2];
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
} npr_packed;

/* Mends one band of rows, once all are packed. */
void npr_remove_fringes(const npr_buffers *from, npr_packed to, int band);

/* Fills those of `to` that are not NULL; a surface needs tiles. Fails only for want of memory. */
bool npr_pack_buffers(const npr_buffers *from, npr_packed to);

/* Adds every `step`th covered pixel to the row of its id, of `count`: its x and y times its weight,
 * that weight, its depth, and 1. The weight is its depth, or 1 if the view is orthographic. */
void npr_sum_objects(const npr_buffers *from, int step, int count, double (*sums)[5]);

#endif
