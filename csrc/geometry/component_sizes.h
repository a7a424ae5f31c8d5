/* The components of a mesh: groups of faces that share vertices. */
#ifndef NPR_GEOMETRY_COMPONENT_SIZES_H
#define NPR_GEOMETRY_COMPONENT_SIZES_H

#include "vector.h"

#include <stdbool.h>

/* All doubles, so that it is a row of a NumPy array. */
typedef struct {
    double low[3], high[3];
    double area, face_count;
    double volume; /* signed, about the middle of its box: negative if it is wound inward */
} npr_component_size;

/* Adds an npr_component_size for each, in order of first use, and writes each face's component. A
 * face with no area joins nothing, and gets -1. Fails only for want of memory. */
bool npr_measure_components(const double *positions, int32_t vertex_count, const int32_t *faces,
                            int32_t face_count, int32_t *component_of_face, npr_vector *components);

#endif
