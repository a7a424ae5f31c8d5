/* Rusinkiewicz, "Estimating Curvatures and Their Derivatives on Triangle Meshes", with the normals
 * of Max, "Weights for Computing Vertex Normals from Facet Normals". Each face fits a tensor to
 * the differences along its edges, and each vertex averages the tensors of its faces. */
#include "geometry/curvature.h"

#include "arena.h"

enum { TENSOR = 3, FIELD_WIDTH = 9 }; /* a vertex's normal, then its symmetric 3x3 tensor */

typedef struct {
    vec3 u, v, normal;
    double edges[3][2]; /* edge i lies opposite corner i */
    double area;
} facet;

static inline vec3 edge_of(const npr_mesh *mesh, const int32_t *corner, int i) {
    return vec3_sub(vec3_at(mesh->positions, (size_t)corner[(i + 2) % 3]),
                    vec3_at(mesh->positions, (size_t)corner[(i + 1) % 3]));
}

/* Not a sliver, by the squares of its edges. */
static inline bool is_sound(double area, const double squares[3]) {
    return (area > 1e-6 * squares[0]) & (area > 1e-6 * squares[1]) & (area > 1e-6 * squares[2]);
}

static inline bool lay_out(const npr_mesh *mesh, int32_t face, facet *f) {
    const int32_t *corner = mesh->faces + 3 * (size_t)face;
    vec3 cross = npr_face_cross(mesh, face);
    double squares[3];
    f->area = vec3_length(cross);
    f->normal = vec3_unit(cross);
    for (int i = 0; i < 3; i++) {
        vec3 edge = edge_of(mesh, corner, i);
        if (i == 0) {
            f->u = vec3_unit(edge);
            f->v = vec3_cross(f->normal, f->u);
        }
        f->edges[i][0] = vec3_dot(edge, f->u);
        f->edges[i][1] = vec3_dot(edge, f->v);
        squares[i] = vec3_dot(edge, edge);
    }
    return is_sound(f->area, squares);
}

/* Turns a tangent vector with the least rotation that takes normal `from` to `to`. */
static vec3 carried(vec3 tangent, vec3 from, vec3 to) {
    double closeness = 1 + vec3_dot(from, to);
    double along = vec3_dot(tangent, to) / (closeness > 1e-6 ? closeness : 1e-6);
    return vec3_sub(tangent, vec3_scale(vec3_add(from, to), along));
}

/* The gradient, along u and v, of what has these values at the corners. */
static void gradient(const facet *f, const double values[3], double out[2]) {
    out[0] = out[1] = 0;
    for (int i = 0; i < 3; i++) {
        out[0] -= values[i] * f->edges[i][1];
        out[1] += values[i] * f->edges[i][0];
    }
    out[0] *= 1 / f->area;
    out[1] *= 1 / f->area;
}

static vec3 normal_of(const float *field, int32_t vertex) {
    return vec3_at(field + (size_t)vertex * FIELD_WIDTH, 0);
}

static void find_normals(const npr_mesh *mesh, float *field) {
    for (int32_t face = 0; face < mesh->face_count; face++) {
        const int32_t *corner = mesh->faces + 3 * (size_t)face;
        vec3 cross = npr_face_cross(mesh, face);
        double squares[3];
        for (int i = 0; i < 3; i++) {
            squares[i] = vec3_dot(edge_of(mesh, corner, i), edge_of(mesh, corner, i));
        }
        bool sound = is_sound(vec3_length(cross), squares);
        for (int i = 0; sound && i < 3; i++) {
            vec3 share = vec3_scale(cross, 1 / (squares[(i + 1) % 3] * squares[(i + 2) % 3]));
            vec3_store(field + (size_t)corner[i] * FIELD_WIDTH, 0,
                       vec3_add(normal_of(field, corner[i]), share));
        }
    }
    for (int32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        vec3_store(field + (size_t)vertex * FIELD_WIDTH, 0, vec3_unit(normal_of(field, vertex)));
    }
}

/* Adds weight x (a b' + b a') / 2 to xx, yy, zz, xy, yz, zx. */
static void add_product(float *t, vec3 a, vec3 b, double weight) {
    t[0] += (float)(weight * a.x * b.x);
    t[1] += (float)(weight * a.y * b.y);
    t[2] += (float)(weight * a.z * b.z);
    t[3] += (float)(weight * (a.x * b.y + a.y * b.x) / 2);
    t[4] += (float)(weight * (a.y * b.z + a.z * b.y) / 2);
    t[5] += (float)(weight * (a.z * b.x + a.x * b.z) / 2);
}

static double apply(const float *t, vec3 a, vec3 b) {
    return a.x * (t[0] * b.x + t[3] * b.y + t[5] * b.z) +
           a.y * (t[3] * b.x + t[1] * b.y + t[4] * b.z) +
           a.z * (t[5] * b.x + t[4] * b.y + t[2] * b.z);
}

static void find_tensors(const npr_mesh *mesh, float *field, float *areas) {
    facet f;
    for (int32_t face = 0; face < mesh->face_count; face++) {
        const int32_t *corner = mesh->faces + 3 * (size_t)face;
        if (!lay_out(mesh, face, &f)) {
            continue;
        }
        double along[2][3];
        double slopes[2][2];
        for (int i = 0; i < 3; i++) {
            along[0][i] = vec3_dot(normal_of(field, corner[i]), f.u);
            along[1][i] = vec3_dot(normal_of(field, corner[i]), f.v);
        }
        gradient(&f, along[0], slopes[0]);
        gradient(&f, along[1], slopes[1]);
        for (int i = 0; i < 3; i++) {
            float *tensor = field + (size_t)corner[i] * FIELD_WIDTH + TENSOR;
            vec3 u = carried(f.u, f.normal, normal_of(field, corner[i]));
            vec3 v = carried(f.v, f.normal, normal_of(field, corner[i]));
            add_product(tensor, u, u, f.area * slopes[0][0]);
            add_product(tensor, u, v, f.area * (slopes[0][1] + slopes[1][0]));
            add_product(tensor, v, v, f.area * slopes[1][1]);
            areas[corner[i]] += (float)f.area;
        }
    }
    for (size_t v = 0; v < (size_t)mesh->vertex_count; v++) {
        for (int k = TENSOR; areas[v] > 0 && k < FIELD_WIDTH; k++) {
            field[v * FIELD_WIDTH + k] /= areas[v];
        }
    }
}

static void diagonalise(const float *field, float *row) {
    vec3 normal = vec3_unit(vec3_at(field, 0));
    normal = vec3_length(normal) > 0 ? normal : (vec3){0, 0, 1};
    vec3 u =
        vec3_unit(vec3_cross(normal, fabs(normal.x) < 0.7 ? (vec3){1, 0, 0} : (vec3){0, 1, 0}));
    vec3 v = vec3_cross(normal, u);
    double uu = apply(field + TENSOR, u, u);
    double uv = apply(field + TENSOR, u, v);
    double vv = apply(field + TENSOR, v, v);
    double spread = sqrt((uu - vv) * (uu - vv) / 4 + uv * uv);
    double k1 = (uu + vv) / 2 + spread;
    vec3 direction = uu > vv ? vec3_add(vec3_scale(u, k1 - vv), vec3_scale(v, uv))
                             : vec3_add(vec3_scale(u, uv), vec3_scale(v, k1 - uu));
    /* Averaging over a bend shortens the normal, and flattens the tensor by as much along it. */
    double k2 = k1 - 2 * spread;
    double lost =
        fmin(1 - vec3_dot(vec3_at(field, 0), vec3_at(field, 0)), 0.3) / (k1 * k1 + k2 * k2 + 1e-30);
    row[NPR_K1] = (float)(k1 / (1 - lost * k1 * k1));
    row[NPR_K2] = (float)(k2 / (1 - lost * k2 * k2));
    vec3_store(row + NPR_DIRECTION, 0, vec3_length(direction) > 0 ? vec3_unit(direction) : u);
    vec3_store(row + NPR_NORMAL, 0, normal);
}

/* The symmetric tensor c = (uuu, uuv, uvv, vvv), applied to three vectors. */
static double apply3(const double c[4], const double *a, const double *b, const double *d) {
    return c[0] * a[0] * b[0] * d[0] + c[3] * a[1] * b[1] * d[1] +
           c[1] * (a[0] * b[0] * d[1] + a[0] * b[1] * d[0] + a[1] * b[0] * d[0]) +
           c[2] * (a[0] * b[1] * d[1] + a[1] * b[0] * d[1] + a[1] * b[1] * d[0]);
}

static void add_derivative(const facet *f, const int32_t *corner, const float *areas, float *rows) {
    double axes[3][2][2]; /* each corner's principal directions, in the face's frame */
    double parts[3][3];   /* uu, uv and vv, at each corner */
    double slopes[3][2];
    for (int i = 0; i < 3; i++) {
        const float *row = rows + (size_t)corner[i] * NPR_CURVATURE_WIDTH;
        vec3 first =
            carried(vec3_at(row + NPR_DIRECTION, 0), vec3_at(row + NPR_NORMAL, 0), f->normal);
        double c = axes[i][0][0] = axes[i][1][1] = vec3_dot(first, f->u);
        double s = axes[i][0][1] = vec3_dot(first, f->v);
        axes[i][1][0] = -s;
        parts[0][i] = row[NPR_K1] * c * c + row[NPR_K2] * s * s;
        parts[1][i] = (row[NPR_K1] - row[NPR_K2]) * c * s;
        parts[2][i] = row[NPR_K1] * s * s + row[NPR_K2] * c * c;
    }
    for (int i = 0; i < 3; i++) {
        gradient(f, parts[i], slopes[i]);
    }
    double c[] = {slopes[0][0], (slopes[0][1] + 2 * slopes[1][0]) / 3,
                  (slopes[2][0] + 2 * slopes[1][1]) / 3, slopes[2][1]};
    for (int i = 0; i < 3; i++) {
        float *out = rows + (size_t)corner[i] * NPR_CURVATURE_WIDTH + NPR_DERIVATIVE;
        for (int k = 0; areas[corner[i]] > 0 && k < 4; k++) {
            out[k] += (float)(f->area / areas[corner[i]] *
                              apply3(c, axes[i][k > 2], axes[i][k > 1], axes[i][k > 0]));
        }
    }
}

bool npr_curvature(const npr_mesh *mesh, double sigma, float *rows) {
    npr_arena arena = {0};
    float *field = NPR_NEW(&arena, float, (size_t)mesh->vertex_count *FIELD_WIDTH);
    float *areas = NPR_NEW(&arena, float, (size_t)mesh->vertex_count);
    bool done = field && areas;
    if (done) {
        find_normals(mesh, field);
        find_tensors(mesh, field, areas);
        done = sigma <= 0 || npr_diffuse(mesh, sigma, field, FIELD_WIDTH);
    }
    for (size_t v = 0; done && v < (size_t)mesh->vertex_count; v++) {
        diagonalise(field + v * FIELD_WIDTH, rows + v * NPR_CURVATURE_WIDTH);
    }
    facet f;
    for (int32_t face = 0; done && face < mesh->face_count; face++) {
        if (lay_out(mesh, face, &f)) {
            add_derivative(&f, mesh->faces + 3 * (size_t)face, areas, rows);
        }
    }
    npr_arena_free(&arena);
    return done;
}
