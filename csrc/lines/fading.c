/* Lines where a field crosses zero, which fade with their strength:
 *   DeCarlo, Finkelstein, Rusinkiewicz and Santella, "Suggestive Contours for Conveying Shape";
 *   Ohtake, Belyaev and Seidel, "Ridge-Valley Lines on Meshes via Implicit Surface Fitting";
 *   Judd, Durand and Adelson, "Apparent Ridges for Line Drawing". */
#include "lines/occluders.h"

static const float faintest = 0.5F; /* of the threshold: a strong line runs on until this */

typedef struct {
    float value, strength;
    float direction[3]; /* that `value` is a slope along, either way round */
} sample;

typedef struct {
    const float *row;
    vec3 first, second;
    double facing, u, v; /* the unit view vector, along the normal and the principal directions */
} frame;

static inline frame frame_at(const npr_surface *surface, const npr_sight *sight, size_t vertex) {
    const float *row = surface->curvature + vertex * NPR_CURVATURE_WIDTH;
    vec3 normal = vec3_at(row + NPR_NORMAL, 0);
    vec3 first = vec3_at(row + NPR_DIRECTION, 0);
    vec3 second = vec3_cross(normal, first);
    vec3 eye = vec3_unit(npr_toward_eye(sight, vec3_at(surface->mesh.positions, vertex)));
    return (frame){
        row, first, second, vec3_dot(normal, eye), vec3_dot(first, eye), vec3_dot(second, eye)};
}

static sample suggestive(frame f) {
    const float *c = f.row + NPR_DERIVATIVE;
    double u = f.u;
    double v = f.v;
    double inverse = 1 / (u * u + v * v + 1e-12);
    double torsion = (f.row[NPR_K2] - f.row[NPR_K1]) * u * v * inverse;
    /* The slope of radial curvature along w, times the sine that makes w unstable when small. */
    double slope =
        (u * u * (c[0] * u + 3 * c[1] * v) + v * v * (3 * c[2] * u + c[3] * v)) * inverse -
        2 * f.facing * torsion * torsion;
    return (sample){(float)(f.row[NPR_K1] * u * u + f.row[NPR_K2] * v * v),
                    (float)(f.facing > 0 ? slope * (1 - f.facing * f.facing * f.facing) : 0),
                    {0}};
}

static sample crest(const npr_surface *surface, size_t vertex, bool ridge) {
    const float *row = surface->curvature + vertex * NPR_CURVATURE_WIDTH;
    float own = ridge ? row[NPR_K1] : -row[NPR_K2];
    float other = fabsf(row[ridge ? NPR_K2 : NPR_K1]);
    sample s = {ridge ? row[NPR_DERIVATIVE] : -row[NPR_DERIVATIVE + 3], own - 0.6F * other, {0}};
    vec3 first = vec3_at(row + NPR_DIRECTION, 0);
    vec3_store(s.direction, 0, ridge ? first : vec3_cross(vec3_at(row + NPR_NORMAL, 0), first));
    return s;
}

/* The largest singular value of the shape operator as the viewer sees it, and its direction. */
static sample apparent(frame f) {
    double facing = fabs(f.facing) > 0.05 ? fabs(f.facing) : 0.05;
    double stretch = (1 / facing - 1) / (f.u * f.u + f.v * f.v + 1e-12);
    double p[] = {1 + stretch * f.u * f.u, stretch * f.u * f.v, 1 + stretch * f.v * f.v};
    double k1 = (double)f.row[NPR_K1] * f.row[NPR_K1];
    double k2 = (double)f.row[NPR_K2] * f.row[NPR_K2];
    double uu = k1 * p[0] * p[0] + k2 * p[1] * p[1];
    double uv = k1 * p[0] * p[1] + k2 * p[1] * p[2];
    double vv = k1 * p[1] * p[1] + k2 * p[2] * p[2];
    double largest = (uu + vv) / 2 + sqrt((uu - vv) * (uu - vv) / 4 + uv * uv);
    double x = uu > vv ? largest - vv : uv;
    double y = uu > vv ? uv : largest - uu;
    sample s = {0, (float)sqrt(largest), {0}};
    vec3_store(s.direction, 0,
               vec3_unit(vec3_add(vec3_scale(f.first, p[0] * x + p[1] * y),
                                  vec3_scale(f.second, p[1] * x + p[2] * y))));
    return s;
}

/* A face's gradient of the values at its corners, times twice its area. */
static vec3 gradient(const npr_mesh *mesh, int32_t face, const float values[3]) {
    const int32_t *v = mesh->faces + 3 * (size_t)face;
    vec3 sum = {0};
    for (int i = 0; i < 3; i++) {
        vec3 edge = vec3_sub(vec3_at(mesh->positions, (size_t)v[(i + 2) % 3]),
                             vec3_at(mesh->positions, (size_t)v[(i + 1) % 3]));
        sum = vec3_add(sum, vec3_scale(edge, values[i]));
    }
    return vec3_cross(vec3_unit(npr_face_cross(mesh, face)), sum);
}

static void differentiate(const npr_surface *surface, const npr_sight *sight, sample *samples) {
    const npr_mesh *mesh = &surface->mesh;
    for (int32_t k = 0; k < surface->faces.count; k++) {
        int32_t face = npr_selected(surface->faces, k);
        const int32_t *v = mesh->faces + 3 * (size_t)face;
        float values[] = {samples[v[0]].strength, samples[v[1]].strength, samples[v[2]].strength};
        vec3 slope = gradient(mesh, face, values);
        for (int i = 0; i < 3; i++) {
            samples[v[i]].value += (float)vec3_dot(slope, vec3_at(samples[v[i]].direction, 0));
        }
    }
    for (int32_t k = 0; k < surface->vertices.count; k++) { /* contours are a kind of their own */
        size_t v = (size_t)npr_selected(surface->vertices, k);
        samples[v].strength *= (float)(fabs(frame_at(surface, sight, v).facing) > 0.25);
    }
}

/* A crest is a maximum, so its slope falls along its direction. On a cylinder the slope is only
 * noise about zero, and hardly falls at all. */
static bool is_crest(const npr_surface *surface, int32_t face, const float slopes[3], vec3 along,
                     float curvature) {
    const float least_slope = 2e-3F; /* across the face, in squares of the curvature */
    float spread = fmaxf(fmaxf(slopes[0], slopes[1]), slopes[2]) -
                   fminf(fminf(slopes[0], slopes[1]), slopes[2]);
    return spread > least_slope * curvature * curvature &&
           vec3_dot(gradient(&surface->mesh, face, slopes), along) < 0;
}

static bool trace(const npr_surface *surface, const npr_sight *sight, const sample *samples,
                  int32_t face, unsigned kind, float threshold, npr_vector *segments) {
    const int32_t *v = surface->mesh.faces + 3 * (size_t)face;
    const sample *s[] = {&samples[v[0]], &samples[v[1]], &samples[v[2]]};
    float weakest = faintest * threshold;
    if (!((s[0]->strength > weakest) | (s[1]->strength > weakest) | (s[2]->strength > weakest))) {
        return true;
    }
    float values[3];
    vec3 along = {0};
    for (int i = 0; i < 3; i++) {
        float sign =
            vec3_dot(vec3_at(s[i]->direction, 0), vec3_at(s[0]->direction, 0)) < 0 ? -1 : 1;
        values[i] = sign * s[i]->value;
        along = vec3_add(along, vec3_scale(vec3_at(s[i]->direction, 0), sign));
    }
    npr_segment segment = {.face = face, .kinds = kind};
    int found = 0;
    for (int i = 0; i < 3; i++) {
        int k = (i + 1) % 3;
        if ((values[i] > 0) != (values[k] > 0)) {
            double t = 0;
            npr_point *end = &segment.ends[found++];
            *end = npr_zero_between(surface, v[i], v[k], values[i], values[k], &t);
            end->strength = (float)(s[i]->strength * (1 - t) + s[k]->strength * t) / threshold;
            end->slack = 0;
        }
    }
    if (found < 2 || segment.ends[0].strength + segment.ends[1].strength < 2 * faintest) {
        return true;
    }
    float curvature = kind == NPR_APPARENT_RIDGE ? 0 : s[0]->strength;
    bool wanted = kind == NPR_SUGGESTIVE || is_crest(surface, face, values, along, curvature);
    segment.is_culled = npr_is_unseen(surface, sight, face);
    return !wanted || npr_add_segment(segments, segment);
}

bool npr_find_fading(const npr_surface *surface, const npr_sight *sight, npr_vector *segments) {
    sample *samples = calloc((size_t)surface->mesh.vertex_count + 1, sizeof *samples);
    bool done = samples != NULL;
    for (int i = 0; done && i < 4; i++) {
        unsigned kind = (unsigned)NPR_SUGGESTIVE << i;
        if (!(sight->kinds & kind)) {
            continue;
        }
        for (int32_t k = 0; k < surface->vertices.count; k++) {
            size_t v = (size_t)npr_selected(surface->vertices, k);
            samples[v] = kind == NPR_SUGGESTIVE       ? suggestive(frame_at(surface, sight, v))
                         : kind == NPR_APPARENT_RIDGE ? apparent(frame_at(surface, sight, v))
                                                      : crest(surface, v, kind == NPR_RIDGE);
        }
        if (kind == NPR_APPARENT_RIDGE) {
            differentiate(surface, sight, samples);
        }
        for (int32_t k = 0; done && k < surface->faces.count; k++) {
            int32_t face = npr_selected(surface->faces, k);
            const int32_t *labels = surface->labels + NPR_LABELS * (size_t)face;
            done =
                (labels[NPR_UNLIT] && labels[NPR_FACETED]) ||
                trace(surface, sight, samples, face, kind, (float)sight->thresholds[i], segments);
        }
    }
    free(samples);
    return done;
}
