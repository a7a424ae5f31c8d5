/* Cuts polygons into triangles. */
#ifndef NPR_GEOMETRY_POLYGONS_H
#define NPR_GEOMETRY_POLYGONS_H

#include "status.h"

#include <stdint.h>

/* `vertices` has each polygon's vertex numbers, end to end. A polygon of n corners gives n - 2
 * triangles with its own winding, as places in `vertices`; one of fewer than three gives none. */
bool npr_triangulate(const double *positions, const int32_t *vertices, const int32_t *sizes,
                     int32_t polygon_count, int32_t *triangles, npr_status *status);

#endif
