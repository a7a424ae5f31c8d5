#include "geometry/sheets.h"

bool npr_sheets_begin(npr_sheets *sheets, const npr_mesh *mesh, const int32_t *opposite,
                      npr_arena *arena) {
    *sheets = (npr_sheets){.opposite = opposite,
                           .face_count = mesh->face_count,
                           .visited = NPR_NEW(arena, bool, (size_t)mesh->face_count),
                           .faces = NPR_NEW(arena, int32_t, (size_t)mesh->face_count)};
    return sheets->visited && sheets->faces;
}

bool npr_sheets_next(npr_sheets *sheets) {
    while (sheets->seed < sheets->face_count && sheets->visited[sheets->seed]) {
        sheets->seed++;
    }
    if (sheets->seed == sheets->face_count) {
        return false;
    }
    sheets->visited[sheets->seed] = true;
    sheets->faces[0] = sheets->seed;
    sheets->count = 1;
    for (int32_t i = 0; i < sheets->count; i++) {
        for (int k = 0; k < 3; k++) {
            int32_t other = sheets->opposite[3 * sheets->faces[i] + k];
            if (other >= 0 && !sheets->visited[other / 3]) {
                sheets->visited[other / 3] = true;
                sheets->faces[sheets->count++] = other / 3;
            }
        }
    }
    return true;
}
