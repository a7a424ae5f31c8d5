/* Puts translucent faces in the order that they must be blended in. */
#ifndef NPR_GEOMETRY_SORTING_H
#define NPR_GEOMETRY_SORTING_H

#include "geometry/geometry.h"
#include "vector.h"

/* Faces in a row that belong to one batch. */
typedef struct {
    int32_t batch, first, count;
} npr_face_run;

/* Writes the faces of some batches to `sorted`, from far to near along `forward`, and adds their
 * npr_face_run items there to `runs`. If those would be more than `most_runs`, the faces are cut
 * into slices of depth, and each batch is kept together within a slice. */
bool npr_sort_faces(const npr_mesh *mesh, const npr_face_run *batches, int32_t batch_count,
                    vec3 forward, int32_t most_runs, int32_t *sorted, npr_vector *runs);

#endif
