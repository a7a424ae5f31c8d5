/* The parts of a mesh: groups of faces that share vertices. */
#ifndef NPR_GEOMETRY_PARTS_H
#define NPR_GEOMETRY_PARTS_H

#include "vector.h"

#include <stdbool.h>

/* All doubles, so that it is a row of a NumPy array. */
typedef struct {
    double low[3], high[3];
    double area, face_count;
    double volume; /* signed, about the middle of its box: negative if it is wound inward */
} npr_part;

/* Adds an npr_part for each, in order of first use, and writes each face's part. A face with no
 * area joins nothing, and gets -1. Fails only for want of memory. */
bool npr_find_parts(const double *positions, int32_t vertex_count, const int32_t *faces,
                    int32_t face_count, int32_t *part_of_face, npr_vector *parts);

#endif
