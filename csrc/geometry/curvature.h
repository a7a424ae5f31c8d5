/* Curvature and smoothing. The mesh is welded, wound one way, and split along its creases. */
#ifndef NPR_GEOMETRY_CURVATURE_H
#define NPR_GEOMETRY_CURVATURE_H

#include "geometry/geometry.h"

/* A vertex's row of results. The derivative is C(1,1,1), C(1,1,2), C(1,2,2), C(2,2,2) in the frame
 * of the principal directions; the second direction is the normal crossed with the first. */
enum { NPR_K1 = 0, NPR_K2 = 1, NPR_DIRECTION = 2, NPR_NORMAL = 5, NPR_DERIVATIVE = 8 };
enum { NPR_CURVATURE_WIDTH = 12 };

/* `sigma` is the smoothing scale, in the mesh's units. `rows` starts zeroed. */
bool npr_curvature(const npr_mesh *mesh, double sigma, float *rows);

/* Blurs `width` values at each vertex along the surface, by about a Gaussian of `sigma`. The time
 * is linear in the mesh's size, whatever the scale. */
bool npr_diffuse(const npr_mesh *mesh, double sigma, float *values, int width);

#endif
