#include "lines/occluders.h"

#include "simd.h"

#include <float.h>

enum { LANES = 8, AHEAD = 8 }; /* faces that are tried at once, and that are fetched early */
/* Where faces are few, there are many more rays than faces, and finer cells repay their cost. */
static const double usual_cell = 24, most_spread = 4; /* pixels; times as many cells at most */
static const size_t most_listed = (size_t)1 << 26;
static const float farthest_spot = 1e5F; /* pixels, beyond which a float is too coarse */

/* The band of the page in which |across . (x, y) - middle| <= 1. All zeros is the whole page. */
typedef struct {
    float across[2], middle;
} slab;

struct npr_occluder {
    /* These two are loaded as one float4. A long, thin face fills half of its slab, but hardly any
     * of its box. */
    slab slab;
    float nearest;
    float left, top, right, bottom;
};

bool npr_is_culled(const npr_surface *surface, const npr_sight *sight, int32_t face) {
    int32_t side = surface->labels[NPR_LABELS * (size_t)face + NPR_SIDE];
    if (!side) {
        return false;
    }
    vec3 corner = vec3_at(surface->mesh.positions, (size_t)surface->mesh.faces[3 * (size_t)face]);
    return side * vec3_dot(npr_face_cross(&surface->mesh, face), npr_toward_eye(sight, corner)) < 0;
}

static float least(float a, float b) {
    return a < b ? a : b;
}

static float most(float a, float b) {
    return a > b ? a : b;
}

/* The narrowest that holds a face, which runs along its longest edge. */
static slab slab_of(const float *const corners[3]) {
    const float slack = 0.02F;    /* pixels */
    const float rounding = 2e-6F; /* of a float, with room for a few operations */
    float longest = 0;
    float extent = 0;
    int first = 0;
    for (int i = 0; i < 3; i++) {
        float x = corners[(i + 1) % 3][0] - corners[i][0];
        float y = corners[(i + 1) % 3][1] - corners[i][1];
        first = x * x + y * y > longest ? i : first;
        longest = most(x * x + y * y, longest);
        extent = most(fabsf(corners[i][0]) + fabsf(corners[i][1]), extent);
    }
    if (!(longest > slack * slack && extent < farthest_spot)) {
        return (slab){{0, 0}, 0};
    }
    const float *a = corners[first];
    const float *b = corners[(first + 1) % 3];
    const float *apex = corners[(first + 2) % 3];
    float length = sqrtf(longest);
    float x = (a[1] - b[1]) / length;
    float y = (b[0] - a[0]) / length;
    float half_height = (x * (apex[0] - a[0]) + y * (apex[1] - a[1])) / 2;
    float scale = 1 / (fabsf(half_height) + slack + rounding * extent);
    return (slab){{x * scale, y * scale}, (x * a[0] + y * a[1] + half_height) * scale};
}

static struct npr_occluder bounds(const npr_occluders *o, int32_t face) {
    const float slack = 0.01F;
    const int32_t *v = o->surface->mesh.faces + 3 * (size_t)face;
    const float *a = o->spots[v[0]];
    const float *b = o->spots[v[1]];
    const float *c = o->spots[v[2]];
    float width = (float)o->sight->width;
    float height = (float)o->sight->height;
    float nearest = least(least(a[2], b[2]), c[2]);
    if (most(most(a[2], b[2]), c[2]) < o->sight->nearest ||
        o->surface->labels[NPR_LABELS * (size_t)face + NPR_GLASS] ||
        npr_is_culled(o->surface, o->sight, face)) {
        return (struct npr_occluder){.left = 1, .top = 1};
    }
    if (isnan(a[0] + b[0] + c[0])) { /* it reaches behind the eye */
        return (struct npr_occluder){.right = width, .bottom = height, .nearest = nearest};
    }
    return (struct npr_occluder){slab_of((const float *const[]){a, b, c}),
                                 nearest,
                                 most(least(least(a[0], b[0]), c[0]) - slack, 0),
                                 most(least(least(a[1], b[1]), c[1]) - slack, 0),
                                 least(most(most(a[0], b[0]), c[0]) + slack, width),
                                 least(most(most(a[1], b[1]), c[1]) + slack, height)};
}

/* The part of a face's slab that lies in a row of cells starts at `start + step * row` on the page,
 * and is `width` wide. A long, thin face that runs diagonally has a box that is nearly all empty.
 */
typedef struct {
    double start, step, width;
} staircase;

static staircase staircase_of(const struct npr_occluder *f, double scale) {
    const double slack = 0.05;      /* pixels */
    const double least_lean = 1e-9; /* below this the slab is level, or the whole page */
    if (fabsf(f->slab.across[0]) < least_lean) {
        return (staircase){f->left, 0, f->right - f->left};
    }
    double per_unit = 1.0 / f->slab.across[0];
    double step = -f->slab.across[1] * per_unit / scale;
    double reach = fabs(per_unit) + fabs(step) / 2 + slack;
    return (staircase){f->slab.middle * per_unit + step / 2 - reach, step, 2 * reach};
}

/* With `listed`, writes a face in each cell that it may cover. Until then it counts the face there,
 * as the difference between each cell's count and that of the cell before. */
NPR_INLINE void visit_cells(npr_occluders *o, int32_t face) {
    const struct npr_occluder f = o->faces[face];
    const double scale = o->scale;
    staircase stairs = staircase_of(&f, scale);
    for (int y = (int)(f.top * scale); y <= (int)(f.bottom * scale); y++) {
        double start = stairs.start + stairs.step * y;
        int first = (int)(least(most((float)start, f.left), f.right) * scale);
        int last = (int)(least(most((float)(start + stairs.width), f.left), f.right) * scale);
        size_t *row = o->starts + (size_t)y * (size_t)o->columns;
        if (!o->listed) {
            row[first]++;
            row[last + 1]--;
            continue;
        }
        for (int x = first; x <= last; x++) {
            o->listed[--row[x]] = face;
        }
    }
}

static bool is_empty(const struct npr_occluder *f) {
    return f->left > f->right || f->top > f->bottom;
}

/* A counting sort by the depth of each face's nearest corner. */
static bool sort_by_depth(npr_occluders *o, npr_arena *arena) {
    enum { GRADES = 1024 };
    npr_selection faces = o->surface->faces;
    float near = INFINITY;
    float far = -INFINITY;
    for (int32_t i = 0; i < faces.count; i++) {
        const struct npr_occluder *f = &o->faces[npr_selected(faces, i)];
        near = is_empty(f) ? near : least(near, f->nearest);
        far = is_empty(f) ? far : most(far, f->nearest);
    }
    float grade_depth = most((far - near) / (GRADES - 1), FLT_MIN);
    o->grade_depth = 2 * grade_depth; /* with room for rounding */
    o->order = NPR_NEW(arena, int32_t, (size_t)faces.count);
    int32_t starts[GRADES + 1] = {0};
    for (int round = 0; o->order && round < 2; round++) {
        for (int32_t i = 0; i < faces.count; i++) {
            const struct npr_occluder *f = &o->faces[npr_selected(faces, i)];
            int grade = (int)least(most((far - f->nearest) / grade_depth, 0), GRADES - 1);
            if (!is_empty(f) && round) {
                o->order[starts[grade]++] = npr_selected(faces, i);
            } else if (!is_empty(f)) {
                starts[grade + 1]++;
            }
        }
        for (int grade = 0; !round && grade < GRADES; grade++) {
            starts[grade + 1] += starts[grade];
        }
    }
    o->count = starts[GRADES];
    return o->order != NULL;
}

static bool make_grid(npr_occluders *o, npr_arena *arena) {
    /* Of the faces' boxes, and their half perimeters, to foresee the lists' length. */
    double area = 0;
    double rim = 0;
    for (int32_t i = 0; i < o->surface->faces.count; i++) {
        const struct npr_occluder *f = &o->faces[npr_selected(o->surface->faces, i)];
        area += most(f->right - f->left, 0) * most(f->bottom - f->top, 0);
        rim += most(f->right - f->left, 0) + most(f->bottom - f->top, 0);
    }
    double pixels = o->sight->width * o->sight->height;
    double wanted = 64 + o->surface->faces.count / 3.0; /* cells */
    o->scale = sqrt(fmax(wanted, fmin(most_spread * wanted, pixels / usual_cell)) / pixels);
    while (o->scale * (area * o->scale + rim) > (double)most_listed) {
        o->scale /= 2;
    }
    o->columns = (int)(o->sight->width * o->scale) + 1;
    o->rows = (int)(o->sight->height * o->scale) + 1;
    size_t cells = (size_t)o->columns * (size_t)o->rows;
    o->starts = NPR_NEW(arena, size_t, cells + 1);
    if (!o->starts) {
        return false;
    }
    for (int32_t i = 0; i < o->surface->faces.count; i++) {
        int32_t face = npr_selected(o->surface->faces, i);
        if (!is_empty(&o->faces[face])) {
            visit_cells(o, face);
        }
    }
    for (size_t i = 0, count = 0, end = 0; i <= cells; i++) {
        count += o->starts[i];
        o->starts[i] = end += count;
    }
    o->listed = NPR_NEW(arena, int32_t, o->starts[cells] + LANES);
    for (int32_t i = 0; o->listed && i < o->count; i++) {
        __builtin_prefetch(&o->faces[o->order[i + AHEAD < o->count ? i + AHEAD : i]]);
        visit_cells(o, o->order[i]);
    }
    return o->listed != NULL;
}

bool npr_occluders_build(npr_occluders *o, const npr_surface *surface, const npr_sight *sight,
                         npr_arena *arena) {
    size_t count = (size_t)surface->mesh.vertex_count;
    *o = (npr_occluders){.surface = surface, .sight = sight};
    o->projected = npr_arena_alloc(arena, count, sizeof *o->projected);
    o->faces = NPR_NEW(arena, struct npr_occluder, (size_t)surface->mesh.face_count);
    o->spots = npr_arena_alloc(arena, count, sizeof *o->spots);
    if (!o->projected || !o->faces || !o->spots) {
        return false;
    }
    for (int32_t i = 0; i < surface->vertices.count; i++) {
        size_t v = (size_t)npr_selected(surface->vertices, i);
        double *p = o->projected[v];
        vec3 at = vec3_at(surface->mesh.positions, v);
        for (int k = 0; k < 4; k++) {
            p[k] = npr_plane_at(k < 3 ? sight->to_page[k] : sight->depth_plane, at);
        }
        double inverse = p[2] > 1e-20 ? 1 / p[2] : NAN;
        vec3_store(o->spots[v], 0, (vec3){p[0] * inverse, p[1] * inverse, p[3]});
    }
    for (int32_t i = 0; i < surface->faces.count; i++) {
        int32_t face = npr_selected(surface->faces, i);
        o->faces[face] = bounds(o, face);
    }
    return sort_by_depth(o, arena) && make_grid(o, arena);
}

/* The depth at which the ray through (x, y) meets a face, or infinity. */
static inline double hit(const npr_occluders *o, int32_t face, double x, double y,
                         double weights[3]) {
    const int32_t *v = o->surface->mesh.faces + 3 * (size_t)face;
    double around[3][3]; /* the corners, seen from the ray */
    for (int i = 0; i < 3; i++) {
        const double *p = o->projected[v[i]];
        around[i][0] = p[0] - x * p[2];
        around[i][1] = p[1] - y * p[2];
        around[i][2] = p[3];
    }
    for (int i = 0; i < 3; i++) {
        const double *a = around[(i + 1) % 3];
        const double *b = around[(i + 2) % 3];
        weights[i] = a[0] * b[1] - a[1] * b[0];
    }
    double sum = weights[0] + weights[1] + weights[2];
    double found = 0;
    int inside = 0;
    for (int i = 0; i < 3; i++) {
        /* Edges count as inside, so a line exactly behind another is hidden. */
        inside += weights[i] * sum > -1e-6 * sum * sum;
    }
    if (inside < 3) {
        return INFINITY;
    }
    for (int i = 0; i < 3; i++) {
        weights[i] /= sum;
        found += weights[i] * around[i][2];
    }
    return fabs(sum) > 1e-9 && found >= o->sight->nearest ? found : INFINITY;
}

static inline float on_page(double at, double side) {
    return least(most((float)at, 0), (float)side);
}

/* A ray from the eye. Boxes end at the page's border, so they are met at `column` and `row`. */
typedef struct {
    float x, y, column, row;
} ray;

static inline ray ray_through(const npr_occluders *o, double x, double y) {
    return (ray){(float)x, (float)y, on_page(x, o->sight->width), on_page(y, o->sight->height)};
}

static inline bool is_in_box(const struct npr_occluder *f, ray r) {
    return (f->left <= r.column) & (r.column <= f->right) & (f->top <= r.row) &
           (r.row <= f->bottom);
}

static inline bool may_cover(const struct npr_occluder *f, ray r, double depth) {
    return fabsf(f->slab.across[0] * r.x + f->slab.across[1] * r.y - f->slab.middle) <= 1 &&
           is_in_box(f, r) && f->nearest < depth;
}

/* A bit for each of LANES faces whose slab the ray meets, and that starts nearer than `depth`. Nine
 * in ten fail, and a branch for each face would often be mispredicted. */
NPR_INLINE unsigned which_may_cover(const npr_occluders *o, const int32_t *listed, ray r,
                                    float depth) {
    unsigned bits = 0;
    for (unsigned first = 0; first < LANES; first += 4) {
        float4 own[4];
        for (unsigned i = 0; i < 4; i++) {
            own[i] = float4_load((const float *)&o->faces[listed[first + i]]);
        }
        float4_transpose(own);
        float4 across = own[0] * r.x + own[1] * r.y - own[2];
        bits |= int4_bits((float4_abs(across) <= 1) & (own[3] <= depth)) << first;
    }
    return bits;
}

/* The face that covers (x, y) nearer than `depth`, or -1: any such face, or else the nearest. */
NPR_INLINE int32_t cast(const npr_occluders *o, double x, double y, double depth, bool any) {
    ray r = ray_through(o, x, y);
    size_t cell = (size_t)(r.row * o->scale) * (size_t)o->columns + (size_t)(r.column * o->scale);
    const int32_t *end = o->listed + o->starts[cell + 1];
    int32_t face = -1;
    for (const int32_t *listed = o->listed + o->starts[cell];
         listed < end && !(o->faces[*listed].nearest - o->grade_depth > depth); listed += LANES) {
        unsigned lanes = which_may_cover(o, listed, r, (float)depth);
        lanes &= end - listed < LANES ? (1U << (unsigned)(end - listed)) - 1 : ~0U;
        for (; lanes; lanes &= lanes - 1) {
            double weights[3];
            int32_t tried = listed[__builtin_ctz(lanes)];
            double found = is_in_box(&o->faces[tried], r) ? hit(o, tried, x, y, weights) : INFINITY;
            if (found < depth && any) {
                return tried;
            }
            face = found < depth ? tried : face;
            depth = found < depth ? found : depth;
        }
    }
    return face;
}

bool npr_is_covered(const npr_occluders *o, double x, double y, double depth, int32_t *blocker) {
    double weights[3];
    if (*blocker >= 0 && may_cover(&o->faces[*blocker], ray_through(o, x, y), depth) &&
        hit(o, *blocker, x, y, weights) < depth) {
        return true;
    }
    int32_t face = cast(o, x, y, depth, true);
    *blocker = face < 0 ? *blocker : face;
    return face >= 0;
}

void npr_probe(const npr_occluders *o, npr_mark *mark) {
    static const double beside[][2] = {{0, 0}, {0.7, 0.7}, {-0.7, -0.7}, {0.7, -0.7}, {-0.7, 0.7}};
    mark->face = -1;
    mark->visible = 1;
    for (size_t k = 0; mark->face < 0 && k < sizeof beside / sizeof *beside; k++) {
        double x = mark->x + beside[k][0];
        double y = mark->y + beside[k][1];
        int32_t face = cast(o, x, y, INFINITY, false);
        double weights[3] = {0};
        if (face >= 0 && hit(o, face, x, y, weights) < INFINITY) {
            const npr_mesh *mesh = &o->surface->mesh;
            mark->face = face;
            for (size_t i = 0; i < 9; i++) {
                size_t vertex = (size_t)mesh->faces[3 * (size_t)face + i / 3];
                mark->at[i % 3] += weights[i / 3] * mesh->positions[3 * vertex + i % 3];
            }
        }
    }
}

bool npr_find_seen_faces(const npr_occluders *o, npr_arena *arena, npr_selection *seen) {
    const double most_rays = 1 << 19;
    npr_selection all = o->surface->faces;
    bool *is_seen = NPR_NEW(arena, bool, (size_t)o->surface->mesh.face_count);
    int32_t *numbers = NPR_NEW(arena, int32_t, (size_t)all.count);
    if (!is_seen || !numbers) {
        return false;
    }
    double spacing = fmax(1, sqrt(o->sight->width * o->sight->height / most_rays));
    for (int y = 0; y < o->sight->height / spacing; y++) {
        for (int x = 0; x < o->sight->width / spacing; x++) {
            int32_t face = cast(o, (x + 0.5) * spacing, (y + 0.5) * spacing, INFINITY, false);
            if (face >= 0) {
                is_seen[face] = true;
            }
        }
    }
    *seen = (npr_selection){numbers, 0};
    for (int32_t i = 0; i < all.count; i++) {
        int32_t face = npr_selected(all, i);
        if (is_seen[face] || o->surface->labels[NPR_LABELS * (size_t)face + NPR_GLASS]) {
            numbers[seen->count++] = face;
        }
    }
    return true;
}
