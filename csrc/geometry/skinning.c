#include "geometry/skinning.h"

#include "geometry/vec3.h"

enum { COLUMNS = 4, ENTRIES = 3 * COLUMNS };

static void blend(const npr_skin *skin, size_t vertex, double matrix[ENTRIES]) {
    for (size_t k = vertex * skin->influences; k < (vertex + 1) * skin->influences; k++) {
        const double *bone = skin->bones + ENTRIES * (size_t)skin->joints[k];
        for (int i = 0; i < ENTRIES; i++) {
            matrix[i] += skin->shares[k] * bone[i];
        }
    }
}

static void turn_normal(const vec3 linear[3], double *normal) {
    double largest = 1e-300; /* scaled by this, products neither overflow nor vanish */
    for (int i = 0; i < 3; i++) {
        double sizes[] = {fabs(linear[i].x), fabs(linear[i].y), fabs(linear[i].z)};
        for (int k = 0; k < 3; k++) {
            largest = sizes[k] > largest ? sizes[k] : largest;
        }
    }
    vec3 rows[3];
    for (int i = 0; i < 3; i++) {
        rows[i] = vec3_scale(linear[i], 1 / largest);
    }
    double sign = vec3_dot(rows[0], vec3_cross(rows[1], rows[2])) < 0 ? -1 : 1;
    vec3 given = {normal[0], normal[1], normal[2]};
    for (int i = 0; i < 3; i++) {
        normal[i] = sign * vec3_dot(vec3_cross(rows[(i + 1) % 3], rows[(i + 2) % 3]), given);
    }
}

void npr_apply_skin(const npr_skin *skin, size_t count, double *vertices, double *normals) {
    for (size_t v = 0; v < count; v++) {
        double matrix[ENTRIES] = {0};
        blend(skin, v, matrix);
        vec3 given = {vertices[3 * v], vertices[3 * v + 1], vertices[3 * v + 2]};
        vec3 linear[3];
        for (size_t i = 0; i < 3; i++) {
            const double *row = matrix + COLUMNS * i;
            linear[i] = (vec3){row[0], row[1], row[2]};
            vertices[3 * v + i] = vec3_dot(linear[i], given) + row[3];
        }
        if (normals) {
            turn_normal(linear, normals + 3 * v);
        }
    }
}
