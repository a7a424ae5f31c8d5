/* A small parallel view of triangles, for looking at a model before anything is drawn. */
#ifndef NPR_GEOMETRY_ELEVATION_H
#define NPR_GEOMETRY_ELEVATION_H

#include "geometry/geometry.h"

/* All floats, so that it is a row of a NumPy array. */
typedef struct {
    float depth;
    float face;       /* -1 for none */
    float weights[2]; /* barycentric, of the face's second and third corners */
} npr_elevation_pixel;

/* Finds the nearest face at each pixel's centre. Positions are x and y in pixels from the top left
 * corner, and then depth. The first `one_sided` faces are hidden where they run clockwise. */
void npr_draw_elevation(const npr_mesh *mesh, int32_t one_sided, int width, int height,
                        npr_elevation_pixel *pixels);

#endif
