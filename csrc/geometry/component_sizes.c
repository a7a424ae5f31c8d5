#include "geometry/component_sizes.h"

#include "geometry/sets.h"
#include "geometry/vec3.h"

enum { NO_PART = -1 };

static vec3 corner_of(const double *positions, const int32_t *corners, int i) {
    const double *p = positions + 3 * (size_t)corners[i];
    return (vec3){p[0], p[1], p[2]};
}

/* Twice the face's area along its normal, or zero if it is thinner than rounding can tell. */
static vec3 doubled_area(const double *positions, const int32_t *corners) {
    const double thinnest = 1e-12;
    vec3 u = vec3_sub(corner_of(positions, corners, 1), corner_of(positions, corners, 0));
    vec3 v = vec3_sub(corner_of(positions, corners, 2), corner_of(positions, corners, 0));
    vec3 cross = vec3_cross(u, v);
    return vec3_length(cross) > thinnest * (vec3_dot(u, u) + vec3_dot(v, v)) ? cross : (vec3){0};
}

static void add_face(npr_component_size *component, const double *positions,
                     const int32_t *corners) {
    for (int i = 0; i < 3; i++) {
        for (int k = 0; k < 3; k++) {
            double value = positions[3 * (size_t)corners[i] + (size_t)k];
            component->low[k] = value < component->low[k] ? value : component->low[k];
            component->high[k] = value > component->high[k] ? value : component->high[k];
        }
    }
    component->face_count++;
}

static void measure(npr_component_size *component, const double *positions,
                    const int32_t *corners) {
    vec3 cross = doubled_area(positions, corners);
    vec3 middle = {(component->low[0] + component->high[0]) / 2,
                   (component->low[1] + component->high[1]) / 2,
                   (component->low[2] + component->high[2]) / 2};
    component->area += vec3_length(cross) / 2;
    component->volume += vec3_dot(cross, vec3_sub(corner_of(positions, corners, 0), middle)) / 6;
}

static bool number_parts(const double *positions, const int32_t *faces, int32_t face_count,
                         int32_t *sets, int32_t *numbers, int32_t *component_of_face,
                         npr_vector *components) {
    for (int32_t face = 0; face < face_count; face++) {
        const int32_t *corners = faces + 3 * (size_t)face;
        if (component_of_face[face] == NO_PART) {
            continue;
        }
        int32_t *number = &numbers[npr_sets_root(sets, corners[0])];
        if (!*number) {
            npr_component_size *component = npr_vector_push(components, sizeof *component);
            if (!component) {
                return false;
            }
            *component = (npr_component_size){.low = {INFINITY, INFINITY, INFINITY},
                                              .high = {-INFINITY, -INFINITY, -INFINITY}};
            *number = (int32_t)components->count;
        }
        component_of_face[face] = *number - 1;
        add_face((npr_component_size *)components->items + *number - 1, positions, corners);
    }
    return true;
}

bool npr_measure_components(const double *positions, int32_t vertex_count, const int32_t *faces,
                            int32_t face_count, int32_t *component_of_face,
                            npr_vector *components) {
    int32_t *sets = calloc(2 * (size_t)vertex_count + 1, sizeof *sets);
    if (!sets) {
        return false;
    }
    npr_sets_begin(sets, vertex_count);
    for (int32_t face = 0; face < face_count; face++) {
        const int32_t *corners = faces + 3 * (size_t)face;
        vec3 cross = doubled_area(positions, corners);
        component_of_face[face] = vec3_dot(cross, cross) > 0 ? 0 : NO_PART;
        if (component_of_face[face] != NO_PART) {
            npr_sets_unite(sets, corners[0], corners[1]);
            npr_sets_unite(sets, corners[0], corners[2]);
        }
    }
    bool done = number_parts(positions, faces, face_count, sets, sets + vertex_count,
                             component_of_face, components);
    for (int32_t face = 0; done && components->items && face < face_count; face++) {
        if (component_of_face[face] != NO_PART) {
            measure((npr_component_size *)components->items + component_of_face[face], positions,
                    faces + 3 * (size_t)face);
        }
    }
    free(sets);
    return done;
}
