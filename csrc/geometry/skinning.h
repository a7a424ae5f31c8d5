/* Linear blend skinning. */
#ifndef NPR_GEOMETRY_SKINNING_H
#define NPR_GEOMETRY_SKINNING_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const double *bones;   /* the top three rows of each one's matrix */
    const int32_t *joints; /* `influences` for each vertex */
    const double *shares;  /* the same */
    size_t influences;
} npr_skin;

/* Moves vertices, and their normals unless those are NULL, in place. A normal is turned by the
 * cofactors of its matrix, as `normal_matrix` in _scene/transforms.py does, and may have any
 * length afterwards. */
void npr_apply_skin(const npr_skin *skin, size_t count, double *vertices, double *normals);

#endif
