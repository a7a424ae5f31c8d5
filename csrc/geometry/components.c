#include "geometry/components.h"

bool npr_components_begin(npr_components *components, const npr_mesh *mesh, const int32_t *opposite,
                          npr_arena *arena) {
    *components = (npr_components){.opposite = opposite,
                                   .face_count = mesh->face_count,
                                   .visited = NPR_NEW(arena, bool, (size_t)mesh->face_count),
                                   .faces = NPR_NEW(arena, int32_t, (size_t)mesh->face_count)};
    return components->visited && components->faces;
}

bool npr_components_next(npr_components *components) {
    while (components->start < components->face_count && components->visited[components->start]) {
        components->start++;
    }
    if (components->start == components->face_count) {
        return false;
    }
    components->visited[components->start] = true;
    components->faces[0] = components->start;
    components->count = 1;
    for (int32_t i = 0; i < components->count; i++) {
        for (int k = 0; k < 3; k++) {
            int32_t other = components->opposite[3 * components->faces[i] + k];
            if (other >= 0 && !components->visited[other / 3]) {
                components->visited[other / 3] = true;
                components->faces[components->count++] = other / 3;
            }
        }
    }
    return true;
}
