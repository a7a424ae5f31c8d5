/* Smoothing by multigrid: connected vertices are pooled in ever larger grid cells until a few
 * rounds of averaging span the scale, and the result is handed back down, averaged at each level.
 */
#include "arena.h"
#include "geometry/curvature.h"
#include "geometry/sets.h"

#include <string.h>

enum { COARSEST_ROUNDS = 3, ROUNDS = 3, MOST_LEVELS = 12 };

typedef struct {
    int32_t count;
    size_t edge_count;
    int32_t *edges; /* pairs, each once */
    float *positions, *masses, *values;
    int32_t *parents; /* in the next level */
} level;

static bool keep_distinct_edges(level *l, npr_arena *arena) {
    int32_t *first = NPR_NEW(arena, int32_t, l->edge_count);
    if (!first || !npr_first_equal_rows(l->edges, (int32_t)l->edge_count, 2, first)) {
        return false;
    }
    size_t kept = 0;
    for (size_t e = 0; e < l->edge_count; e++) {
        if ((size_t)first[e] == e) {
            memmove(l->edges + 2 * kept++, l->edges + 2 * e, 2 * sizeof *l->edges);
        }
    }
    l->edge_count = kept;
    return true;
}

static void add_edge(level *l, int32_t a, int32_t b) {
    if (a != b) {
        l->edges[2 * l->edge_count] = a < b ? a : b;
        l->edges[2 * l->edge_count++ + 1] = a < b ? b : a;
    }
}

static bool from_mesh(const npr_mesh *mesh, level *l, npr_arena *arena) {
    size_t corners = 3 * (size_t)mesh->face_count;
    int32_t *opposite = NPR_NEW(arena, int32_t, corners);
    l->edges = NPR_NEW(arena, int32_t, 2 * corners);
    l->masses = NPR_NEW(arena, float, (size_t)l->count);
    l->positions = NPR_NEW(arena, float, 3 * (size_t)l->count);
    if (!opposite || !l->edges || !l->masses || !l->positions ||
        !npr_opposite_edges(mesh, opposite)) {
        return false;
    }
    memcpy(l->positions, mesh->positions, 3 * (size_t)l->count * sizeof(float));
    for (int32_t face = 0; face < mesh->face_count; face++) {
        float area = (float)vec3_length(npr_face_cross(mesh, face));
        for (int32_t c = 3 * face; c < 3 * face + 3; c++) {
            l->masses[mesh->faces[c]] += area + 1e-20F;
            if (opposite[c] < c) {
                add_edge(l, mesh->faces[c], mesh->faces[npr_next_corner(c)]);
            }
        }
    }
    return true;
}

static vec3 span(const level *l, size_t edge) {
    return vec3_sub(vec3_at(l->positions, (size_t)l->edges[2 * edge]),
                    vec3_at(l->positions, (size_t)l->edges[2 * edge + 1]));
}

static bool share_cell(const float *a, const float *b, float scale) {
    const float shift = 1024.37F; /* keeps cell walls off the planes that models are built on */
    return (int)(a[0] * scale + shift) == (int)(b[0] * scale + shift) &&
           (int)(a[1] * scale + shift) == (int)(b[1] * scale + shift) &&
           (int)(a[2] * scale + shift) == (int)(b[2] * scale + shift);
}

static bool pool(level *fine, double cell, int width, level *coarse, npr_arena *arena) {
    int32_t *parents = fine->parents = NPR_NEW(arena, int32_t, (size_t)fine->count);
    if (!parents) {
        return false;
    }
    npr_sets_begin(parents, fine->count);
    for (const int32_t *e = fine->edges; e < fine->edges + 2 * fine->edge_count; e += 2) {
        if (share_cell(fine->positions + 3 * (size_t)e[0], fine->positions + 3 * (size_t)e[1],
                       (float)(1 / cell))) {
            npr_sets_unite(parents, e[0], e[1]);
        }
    }
    size_t count = (size_t)(coarse->count = npr_sets_number(parents, fine->count));
    coarse->edges = NPR_NEW(arena, int32_t, 2 * fine->edge_count);
    coarse->positions = NPR_NEW(arena, float, 3 * count);
    coarse->masses = NPR_NEW(arena, float, count);
    coarse->values = NPR_NEW(arena, float, count *(size_t)width);
    if (!coarse->edges || !coarse->positions || !coarse->masses || !coarse->values) {
        return false;
    }
    for (size_t v = 0; v < (size_t)fine->count; v++) { /* running means */
        size_t p = (size_t)parents[v];
        coarse->masses[p] += fine->masses[v];
        float share = coarse->masses[p] > 0 ? fine->masses[v] / coarse->masses[p] : 1;
        for (size_t i = 0; i < 3; i++) {
            coarse->positions[3 * p + i] +=
                share * (fine->positions[3 * v + i] - coarse->positions[3 * p + i]);
        }
        float *mean = coarse->values + p * (size_t)width;
        for (size_t i = 0; i < (size_t)width; i++) {
            mean[i] += share * (fine->values[v * (size_t)width + i] - mean[i]);
        }
    }
    for (const int32_t *e = fine->edges; e < fine->edges + 2 * fine->edge_count; e += 2) {
        add_edge(coarse, parents[e[0]], parents[e[1]]);
    }
    return keep_distinct_edges(coarse, arena);
}

static bool average(const level *l, double sigma, int width, int rounds, npr_arena *arena) {
    size_t count = (size_t)l->count;
    size_t stride = (size_t)width;
    float *sums = NPR_NEW(arena, float, count *stride);
    float *totals = NPR_NEW(arena, float, count);
    float *weights = NPR_NEW(arena, float, l->edge_count);
    if (!sums || !totals || !weights) {
        return false;
    }
    memcpy(totals, l->masses, count * sizeof *totals);
    for (size_t e = 0; e < l->edge_count; e++) { /* long edges already span the scale */
        double squared = vec3_dot(span(l, e), span(l, e)) / (sigma * sigma);
        weights[e] = (float)(1 / (1 + 0.25 * squared * squared));
        totals[l->edges[2 * e]] += weights[e] * l->masses[l->edges[2 * e + 1]];
        totals[l->edges[2 * e + 1]] += weights[e] * l->masses[l->edges[2 * e]];
    }
    while (rounds-- > 0) {
        for (size_t e = 0; e < l->edge_count; e++) {
            size_t a = (size_t)l->edges[2 * e];
            size_t b = (size_t)l->edges[2 * e + 1];
            float to_a = weights[e] * l->masses[b];
            float to_b = weights[e] * l->masses[a];
            for (size_t i = 0; i < stride; i++) {
                float change = l->values[b * stride + i] - l->values[a * stride + i];
                sums[a * stride + i] += to_a * change;
                sums[b * stride + i] -= to_b * change;
            }
        }
        for (size_t v = 0; v < count; v++) {
            float scale = totals[v] > 0 ? 1 / totals[v] : 0;
            for (size_t i = v * stride; i < (v + 1) * stride; i++) {
                l->values[i] += sums[i] * scale;
                sums[i] = 0;
            }
        }
    }
    return true;
}

/* The mean of the edges that averaging acts along. Those of a floor or a wall must not count. */
static double usual_length(const level *l, double sigma) {
    const double longest = 4 * sigma;
    double sum = 0;
    size_t count = 0;
    for (size_t e = 0; e < l->edge_count; e++) {
        double length = vec3_length(span(l, e));
        sum += length < longest ? length : 0;
        count += length < longest;
    }
    return count ? sum / (double)count : INFINITY;
}

bool npr_diffuse(const npr_mesh *mesh, double sigma, float *values, int width) {
    sigma *= 0.68; /* the cell that gives this deviation, as measured on a wave */
    npr_arena arena = {0};
    level levels[MOST_LEVELS + 1] = {{.count = mesh->vertex_count}};
    levels[0].values = values;
    bool done = from_mesh(mesh, levels, &arena);
    double length = done ? usual_length(levels, sigma) : INFINITY;
    int depth = 0;
    while (depth < MOST_LEVELS && ldexp(sigma, -depth) > 1.3 * length) {
        depth++;
    }
    for (int i = 0; done && i < depth; i++) {
        done = pool(&levels[i], ldexp(sigma, i + 1 - depth), width, &levels[i + 1], &arena);
    }
    done = done && average(&levels[depth], sigma, width, COARSEST_ROUNDS, &arena);
    for (int i = depth - 1; done && i >= 0; i--) {
        size_t stride = (size_t)width;
        for (size_t v = 0; v < (size_t)levels[i].count; v++) {
            memcpy(levels[i].values + v * stride,
                   levels[i + 1].values + (size_t)levels[i].parents[v] * stride,
                   stride * sizeof *values);
        }
        done = average(&levels[i], sigma, width, ROUNDS, &arena);
    }
    npr_arena_free(&arena);
    return done;
}
