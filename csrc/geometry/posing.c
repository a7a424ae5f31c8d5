#include "geometry/posing.h"

#include "geometry/vec3.h"

#include <stdbool.h>

size_t npr_pose_vertices(const npr_pose *pose, const npr_vertex_source *sources, size_t count,
                         float *positions, float *normals) {
    size_t missing = 0;
    for (size_t v = 0; v < count; v++) {
        for (size_t k = 0; k < 3; k++) {
            double world = pose->vertices[3 * (size_t)sources[v].position + k];
            double local = (world - pose->centre[k]) / pose->radius;
            positions[3 * v + k] =
                (float)(fabs(local) < pose->reach ? local : copysign(pose->reach, local));
        }
        vec3 normal = {0, 0, 0};
        if (sources[v].sign) {
            const double *given = pose->normals + 3 * (size_t)sources[v].normal;
            normal = (vec3){given[0], given[1], given[2]};
        }
        double length = vec3_length(normal);
        bool is_usable = length > 0 && isfinite(length);
        vec3_store(normals, v, vec3_scale(normal, is_usable ? sources[v].sign / length : 0));
        missing += !is_usable;
    }
    return missing;
}
