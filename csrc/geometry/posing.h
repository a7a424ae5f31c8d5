/* Moves the vertices of a cleaned surface to another pose of its meshes. */
#ifndef NPR_GEOMETRY_POSING_H
#define NPR_GEOMETRY_POSING_H

#include <stddef.h>
#include <stdint.h>

/* Where one vertex of the surface comes from, as rows of the meshes' own vertices. */
typedef struct {
    int32_t position, normal;
    int32_t sign; /* that its normal is multiplied by; 0 if none is given */
} npr_vertex_source;

typedef struct {
    const double *vertices, *normals; /* the second may be NULL if all signs are 0 */
    double centre[3], radius;         /* of the local units */
    double reach;                     /* in those, that positions are clipped to */
} npr_pose;

/* Writes positions and unit normals. Returns how many normals are left zero. */
size_t npr_pose_vertices(const npr_pose *pose, const npr_vertex_source *sources, size_t count,
                         float *positions, float *normals);

#endif
