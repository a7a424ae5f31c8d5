/* Contours, and lines along the mesh's edges. A contour is where the interpolated n.v is zero,
 * after Hertzmann and Zorin, "Illustrating Smooth Surfaces". It goes on along any crease whose two
 * sides differ in sign, so contours are closed loops. */
#include "lines/occluders.h"

static const float edge_on =
    1e-6F; /* counts as facing away, so a cube seen head-on is one square */

static npr_point vertex_point(const npr_surface *surface, int32_t vertex) {
    const float *p = surface->mesh.positions + 3 * (size_t)vertex;
    return (npr_point){{p[0], p[1], p[2]}, 1, 0};
}

static bool add_smooth_contour(const npr_surface *surface, const float *facing, int32_t face,
                               npr_vector *segments) {
    const int32_t *v = surface->mesh.faces + 3 * (size_t)face;
    npr_segment segment = {.face = face, .kinds = NPR_CONTOUR};
    int found = 0;
    double share = 0;
    for (int i = 0; i < 3; i++) {
        int32_t a = v[i];
        int32_t b = v[(i + 1) % 3];
        if ((facing[a] > 0) != (facing[b] > 0)) {
            segment.ends[found] = npr_zero_between(surface, a, b, facing[a], facing[b], &share);
            segment.ends[found++].slack += 1e-9F; /* marks it as smooth */
        }
    }
    return found < 2 || npr_add_segment(segments, segment);
}

static unsigned crease_kinds(const npr_surface *surface, const npr_sight *sight, int32_t edge) {
    const npr_mesh *mesh = &surface->mesh;
    int32_t other = surface->opposite[edge];
    if (!surface->creases[edge] && isnan(sight->crease_cosine)) {
        return 0;
    }
    vec3 normal = vec3_unit(npr_face_cross(mesh, edge / 3));
    double cosine = vec3_dot(normal, vec3_unit(npr_face_cross(mesh, other / 3)));
    if (cosine > sight->crease_cosine || cosine > 0.9999) {
        return 0;
    }
    int32_t beyond = mesh->faces[npr_next_corner(npr_next_corner(other))];
    vec3 way = vec3_sub(vec3_at(mesh->positions, (size_t)beyond),
                        vec3_at(mesh->positions, (size_t)mesh->faces[edge]));
    return NPR_CREASE | (vec3_dot(normal, way) < 0 ? NPR_CREASE_RIDGE : NPR_CREASE_VALLEY);
}

/* Cuts a hard edge where either side turns away, and adds the contour kind between. */
static bool add_hard_edge(const npr_surface *surface, const float *facing,
                          const int32_t sides[2][2], npr_segment whole, npr_vector *segments) {
    struct {
        double share;
        npr_point point;
    } cuts[4] = {{0, whole.ends[0]}};
    int count = 1;
    for (int s = 0; s < 2; s++) {
        int32_t a = sides[s][0];
        int32_t b = sides[s][1];
        if ((facing[a] > 0) != (facing[b] > 0)) {
            cuts[count].point =
                npr_zero_between(surface, a, b, facing[a], facing[b], &cuts[count].share);
            cuts[count++].point.slack = 0;
        }
    }
    cuts[count].point = whole.ends[1];
    bool differ = (facing[sides[0][0]] > 0) != (facing[sides[1][0]] > 0);
    int swap = count == 3 && cuts[1].share > cuts[2].share ? 3 : 0; /* exchanges 1 and 2 */
    for (int i = 0; i < count; i++, differ = !differ) {
        npr_segment part = whole;
        for (int e = 0; e < 2; e++) {
            part.ends[e] = cuts[i + e == 1 || i + e == 2 ? (i + e) ^ swap : i + e].point;
        }
        part.kinds |= differ ? NPR_CONTOUR : 0;
        part.is_culled &= !differ;
        if (part.kinds && !npr_add_segment(segments, part)) {
            return false;
        }
    }
    return true;
}

typedef enum { UNKNOWN, TOWARD, AWAY } turn;

/* `turns` keeps each face's answer, as all three of its edges ask. */
static inline turn turn_of(const npr_surface *surface, const npr_sight *sight, uint8_t *turns,
                           int32_t face) {
    if (turns[face] == UNKNOWN) {
        const npr_mesh *mesh = &surface->mesh;
        vec3 eye =
            npr_toward_eye(sight, vec3_at(mesh->positions, (size_t)mesh->faces[3 * (size_t)face]));
        turns[face] =
            vec3_dot(vec3_unit(npr_face_cross(mesh, face)), eye) > edge_on ? TOWARD : AWAY;
    }
    return (turn)turns[face];
}

static bool add_edge(const npr_surface *surface, const npr_sight *sight, const float *facing,
                     uint8_t *turns, int32_t edge, npr_vector *segments) {
    const int32_t *faces = surface->mesh.faces;
    int32_t other = surface->opposite[edge];
    if (other == NPR_BORDER && surface->creases[edge]) {
        return true;
    }
    int32_t sides[2][2] = {{faces[edge], faces[npr_next_corner(edge)]}};
    unsigned kinds =
        other == NPR_BORDER ? NPR_BOUNDARY : NPR_CONTOUR | NPR_CREASE | NPR_CREASE_VALLEY;
    bool hard = false;
    if (other >= 0) {
        const int32_t *own = surface->labels + NPR_LABELS * (size_t)(edge / 3);
        const int32_t *next = surface->labels + NPR_LABELS * (size_t)(other / 3);
        sides[1][0] = faces[npr_next_corner(other)];
        sides[1][1] = faces[other];
        hard = sides[0][0] != sides[1][0] || sides[0][1] != sides[1][1];
        kinds = crease_kinds(surface, sight, edge);
        if (own[NPR_FACETED]) {
            hard = false;
            kinds |= turn_of(surface, sight, turns, edge / 3) !=
                             turn_of(surface, sight, turns, other / 3)
                         ? NPR_CONTOUR
                         : 0;
        }
        kinds |= own[NPR_OBJECT] != next[NPR_OBJECT] ? NPR_SEAM : 0;
        kinds |= own[NPR_PAINT] != next[NPR_PAINT] ? NPR_MATERIAL : 0;
    }
    if (!kinds && !hard) {
        return true;
    }
    npr_segment segment = {{vertex_point(surface, sides[0][0]), vertex_point(surface, sides[0][1])},
                           edge / 3,
                           kinds,
                           false};
    segment.is_culled = kinds && other >= 0 && npr_is_unseen(surface, sight, edge / 3) &&
                        npr_is_unseen(surface, sight, other / 3);
    return hard ? add_hard_edge(surface, facing, sides, segment, segments)
                : npr_add_segment(segments, segment);
}

bool npr_find_edges(const npr_surface *surface, const npr_sight *sight, npr_vector *segments) {
    const npr_mesh *mesh = &surface->mesh;
    float *facing = calloc((size_t)mesh->vertex_count + 1, sizeof *facing);
    uint8_t *turns = calloc((size_t)mesh->face_count + 1, sizeof *turns);
    bool done = facing && turns;
    for (int32_t i = 0; done && i < surface->vertices.count; i++) {
        size_t v = (size_t)npr_selected(surface->vertices, i);
        vec3 eye = npr_toward_eye(sight, vec3_at(mesh->positions, v));
        facing[v] = (float)vec3_dot(vec3_at(surface->normals, v), eye) - edge_on;
    }
    for (int32_t i = 0; done && i < surface->faces.count; i++) {
        int32_t face = npr_selected(surface->faces, i);
        done = surface->labels[NPR_LABELS * (size_t)face + NPR_FACETED] ||
               add_smooth_contour(surface, facing, face, segments);
        for (int32_t edge = 3 * face; done && edge < 3 * face + 3; edge++) {
            done = surface->opposite[edge] > edge ||
                   add_edge(surface, sight, facing, turns, edge, segments);
        }
    }
    free(facing);
    free(turns);
    return done;
}
