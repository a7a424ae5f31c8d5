/* Crease-aware vertex normals. Corner angles weigh the faces, after Thurmer and Wuthrich,
 * "Computing Vertex Normals from Polygonal Facets", and so do their areas, so that a large flat
 * face stays flat beside a small rounded edge. */
#include "geometry/components.h"
#include "geometry/sets.h"

/* Designed shapes have flat regions and mean their shallow edges, such as chamfers. Scans and
 * sculptures have neither, and a low threshold would break them into facets. */
static const double flat_cosine = 0.999994;    /* 0.2 degrees */
static const double designed_cosine = 0.848;   /* 32 degrees: a 12-sided cylinder is still round */
static const double organic_cosine = 0.342021; /* 70 degrees: an octahedron is still sharp */
static const double designed_share = 0.2;      /* of edges that are flat */
enum { FEWEST_ORGANIC_FACES = 24 };

static double edge_cosine(const float *face_normals, int32_t edge, int32_t other) {
    return vec3_dot(vec3_at(face_normals, (size_t)edge / 3),
                    vec3_at(face_normals, (size_t)other / 3));
}

static double automatic_cosine(const npr_components *component, const float *face_normals) {
    double flat = 0;
    double shared = 0;
    for (int32_t i = 0; i < component->count; i++) {
        for (int32_t edge = 3 * component->faces[i]; edge < 3 * component->faces[i] + 3; edge++) {
            int32_t other = component->opposite[edge];
            shared += other >= 0;
            flat += other >= 0 && edge_cosine(face_normals, edge, other) > flat_cosine;
        }
    }
    bool designed = component->count < FEWEST_ORGANIC_FACES || flat > designed_share * shared;
    return designed ? designed_cosine : organic_cosine;
}

static void join_smooth_edges(const npr_mesh *mesh, const npr_components *component,
                              const float *face_normals, const float *crease_cosines,
                              int32_t *parents) {
    double automatic = automatic_cosine(component, face_normals);
    for (int32_t i = 0; i < component->count; i++) {
        int32_t face = component->faces[i];
        double limit = isnan(crease_cosines[face]) ? automatic : crease_cosines[face];
        for (int32_t edge = 3 * face; edge < 3 * face + 3; edge++) {
            int32_t other = component->opposite[edge];
            if (other > edge && mesh->faces[edge] != mesh->faces[other] &&
                edge_cosine(face_normals, edge, other) > limit) {
                npr_sets_unite(parents, edge, npr_next_corner(other));
                npr_sets_unite(parents, npr_next_corner(edge), other);
            }
        }
    }
}

int32_t npr_smoothing_groups(const npr_mesh *mesh, const int32_t *opposite,
                             const float *crease_cosines, int32_t *groups) {
    npr_arena arena = {0};
    npr_components component;
    float *face_normals = NPR_NEW(&arena, float, 3 * (size_t)mesh->face_count);
    if (!face_normals || !npr_components_begin(&component, mesh, opposite, &arena)) {
        npr_arena_free(&arena);
        return -1;
    }
    for (int32_t face = 0; face < mesh->face_count; face++) {
        vec3_store(face_normals, (size_t)face, vec3_unit(npr_face_cross(mesh, face)));
    }
    npr_sets_begin(groups, 3 * mesh->face_count);
    while (npr_components_next(&component)) {
        join_smooth_edges(mesh, &component, face_normals, crease_cosines, groups);
    }
    npr_arena_free(&arena);
    return npr_sets_number(groups, 3 * mesh->face_count);
}

/* atan2 for a sine that is not negative, within 1e-7 and several times faster: Abramowitz and
 * Stegun, "Handbook of Mathematical Functions", 4.4.49. */
static double angle_of(double sine, double cosine) {
    static const double terms[] = {0.0028662257,  -0.0161657367, 0.0429096138,
                                   -0.0752896400, 0.1065626393,  -0.1420889944,
                                   0.1999355085,  -0.3333314528, 1};
    const double eighth_turn = 0.78539816339744831;
    double tangent = (sine - fabs(cosine)) / (sine + fabs(cosine) + 1e-300); /* from 45 degrees */
    double sum = 0;
    for (size_t i = 0; i < sizeof terms / sizeof *terms; i++) {
        sum = sum * (tangent * tangent) + terms[i];
    }
    return 2 * eighth_turn - copysign(eighth_turn - sum * tangent, cosine);
}

void npr_group_normals(const npr_mesh *mesh, const int32_t *groups, int32_t group_count,
                       float *normals) {
    for (int32_t face = 0; face < mesh->face_count; face++) {
        vec3 cross = npr_face_cross(mesh, face);
        double area = vec3_length(cross);
        for (int32_t corner = 3 * face; corner < 3 * face + 3; corner++) {
            int32_t next = npr_next_corner(corner);
            vec3 here = vec3_at(mesh->positions, (size_t)mesh->faces[corner]);
            vec3 a = vec3_at(mesh->positions, (size_t)mesh->faces[next]);
            vec3 b = vec3_at(mesh->positions, (size_t)mesh->faces[npr_next_corner(next)]);
            double angle = angle_of(area, vec3_dot(vec3_sub(a, here), vec3_sub(b, here)));
            size_t group = (size_t)groups[corner];
            vec3_store(normals, group, vec3_add(vec3_at(normals, group), vec3_scale(cross, angle)));
        }
    }
    for (size_t group = 0; group < (size_t)group_count; group++) {
        vec3 sum = vec3_at(normals, group);
        vec3_store(normals, group, vec3_length(sum) > 0 ? vec3_unit(sum) : (vec3){0, 0, 1});
    }
}
