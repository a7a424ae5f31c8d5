/* Pairs up edges: bucket them by their lower vertex, then match the higher one within a bucket.
 * The time is linear, however many faces meet at a vertex. */
#include "arena.h"
#include "geometry/geometry.h"

static int32_t lower(const int32_t *faces, int32_t edge) {
    int32_t a = faces[edge];
    int32_t b = faces[npr_next_corner(edge)];
    return a < b ? a : b;
}

static int32_t higher(const int32_t *faces, int32_t edge) {
    int32_t a = faces[edge];
    int32_t b = faces[npr_next_corner(edge)];
    return a < b ? b : a;
}

static void join(int32_t *opposite, int32_t first, int32_t edge) {
    if (opposite[first] == NPR_BORDER) {
        opposite[first] = edge;
        opposite[edge] = first;
        return;
    }
    if (opposite[first] >= 0) {
        opposite[opposite[first]] = NPR_JUNCTION;
    }
    opposite[first] = opposite[edge] = NPR_JUNCTION;
}

bool npr_opposite_edges(const npr_mesh *mesh, int32_t *opposite) {
    const int32_t *faces = mesh->faces;
    int32_t edge_count = 3 * mesh->face_count;
    npr_arena arena = {0};
    int32_t *ends = NPR_NEW(&arena, int32_t, (size_t)mesh->vertex_count + 1);
    int32_t *seen = NPR_NEW(&arena, int32_t, (size_t)mesh->vertex_count); /* place in `edges` + 1 */
    int32_t *edges = NPR_NEW(&arena, int32_t, (size_t)edge_count);
    if (!ends || !seen || !edges) {
        npr_arena_free(&arena);
        return false;
    }
    for (int32_t e = 0; e < edge_count; e++) {
        ends[lower(faces, e) + 1]++;
        opposite[e] = NPR_BORDER;
    }
    for (int32_t v = 0; v < mesh->vertex_count; v++) {
        ends[v + 1] += ends[v];
    }
    for (int32_t e = 0; e < edge_count; e++) {
        edges[ends[lower(faces, e)]++] = e;
    }
    for (int32_t v = 0, start = 0; v < mesh->vertex_count; start = ends[v++]) {
        for (int32_t i = start; i < ends[v]; i++) {
            int32_t other = higher(faces, edges[i]);
            if (seen[other] > start) {
                join(opposite, edges[seen[other] - 1], edges[i]);
            } else {
                seen[other] = i + 1;
            }
        }
    }
    npr_arena_free(&arena);
    return true;
}
