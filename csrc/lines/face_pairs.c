/* A tree of boxes. Long, thin faces that run askew, as those of a fan do, have boxes that all
 * overlap. A node of those also gets a box that is turned to fit it, after Gottschalk, Lin and
 * Manocha, "OBBTree: A Hierarchical Structure for Rapid Interference Detection". */
#include "lines/face_pairs.h"

#include "arena.h"

enum { LEAF = 4, DEEPEST = 40 };
static const float emptiest =
    16; /* a box's squared diagonal over its faces' area, before turning */

/* The turned box of a node, and the vertices that all its faces have. */
typedef struct {
    vec3 axes[3];
    double low[3], high[3];
    int32_t hubs[3]; /* -1 for none */
} sheaf;

typedef struct {
    float low[3], high[3], area;
    int32_t first, count;
    int32_t child; /* a leaf has none; the second child follows the first */
    int32_t sheaf; /* its number plus one, or 0 */
} node;

typedef struct {
    const npr_surface *surface;
    node *faces, *nodes;
    int32_t used;
    npr_vector sheaves;
    npr_pair_visitor visit;
    void *shared;
} tree;

static void enclose(node *box, const node *other) {
    for (int k = 0; k < 3; k++) {
        box->low[k] = other->low[k] < box->low[k] ? other->low[k] : box->low[k];
        box->high[k] = other->high[k] > box->high[k] ? other->high[k] : box->high[k];
    }
}

/* It is turned along the longest side of one of the faces. */
static sheaf turned_to(const npr_surface *surface, int32_t face) {
    const npr_mesh *mesh = &surface->mesh;
    const int32_t *v = mesh->faces + 3 * (size_t)face;
    sheaf made = {.low = {INFINITY, INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY, -INFINITY}};
    for (int i = 0; i < 3; i++) {
        vec3 side = vec3_sub(vec3_at(mesh->positions, (size_t)v[(i + 1) % 3]),
                             vec3_at(mesh->positions, (size_t)v[i]));
        made.axes[0] = vec3_length(side) > vec3_length(made.axes[0]) ? side : made.axes[0];
        made.hubs[i] = surface->welded[v[i]];
    }
    made.axes[0] = vec3_unit(made.axes[0]);
    made.axes[1] = vec3_unit(vec3_cross(made.axes[0], npr_face_cross(mesh, face)));
    made.axes[2] = vec3_cross(made.axes[0], made.axes[1]);
    return made;
}

static void add_to(sheaf *own, const npr_surface *surface, int32_t face) {
    const int32_t *v = surface->mesh.faces + 3 * (size_t)face;
    for (int k = 0; k < 3; k++) {
        bool has_hub = false;
        for (int i = 0; i < 3; i++) {
            double along = vec3_dot(own->axes[k], vec3_at(surface->mesh.positions, (size_t)v[i]));
            own->low[k] = along < own->low[k] ? along : own->low[k];
            own->high[k] = along > own->high[k] ? along : own->high[k];
            has_hub |= surface->welded[v[i]] == own->hubs[k];
        }
        own->hubs[k] = has_hub ? own->hubs[k] : -1;
    }
}

/* A sheaf only saves time, so there is none if memory runs out. */
static int32_t sheaf_of(tree *t, const node *box) {
    vec3 diagonal = vec3_sub(vec3_at(box->high, 0), vec3_at(box->low, 0));
    if (vec3_dot(diagonal, diagonal) < emptiest * box->area) {
        return 0;
    }
    sheaf made = turned_to(t->surface, t->faces[box->first + box->count / 2].first);
    bool has_axes = vec3_length(made.axes[2]) > 0.5;
    sheaf *own = has_axes ? npr_vector_push(&t->sheaves, sizeof made) : NULL;
    if (!own) {
        return 0;
    }
    *own = made;
    for (int32_t i = box->first; i < box->first + box->count; i++) {
        add_to(own, t->surface, t->faces[i].first);
    }
    return (int32_t)t->sheaves.count;
}

static void build(tree *t, int32_t at, int32_t first, int32_t count, int depth) {
    node box = t->faces[first];
    box.area = 0;
    double sums[3] = {0};
    double squares[3] = {0};
    for (const node *f = t->faces + first; f < t->faces + first + count; f++) {
        enclose(&box, f);
        box.area += f->area;
        for (int k = 0; k < 3; k++) {
            double middle = f->low[k] + f->high[k];
            sums[k] += middle / count;
            squares[k] += middle * middle / count;
        }
    }
    box.first = first;
    box.count = count;
    box.child = count > LEAF ? t->used : 0;
    box.sheaf = sheaf_of(t, &box);
    t->nodes[at] = box;
    if (!box.child) {
        return;
    }
    t->used += 2;
    int axis = 0;
    for (int k = 1; k < 3; k++) {
        axis = squares[k] - sums[k] * sums[k] > squares[axis] - sums[axis] * sums[axis] ? k : axis;
    }
    int32_t lower = 0;
    for (node *f = t->faces + first; f < t->faces + first + count; f++) {
        if (f->low[axis] + f->high[axis] < sums[axis]) {
            node moved = *f;
            *f = t->faces[first + lower];
            t->faces[first + lower++] = moved;
        }
    }
    lower = lower == 0 || lower == count || depth > DEEPEST ? count / 2 : lower;
    build(t, box.child, first, lower, depth + 1);
    build(t, box.child + 1, first + lower, count - lower, depth + 1);
}

static bool boxes_meet(const node *a, const node *b) {
    bool overlap = true;
    for (int k = 0; k < 3; k++) {
        overlap &= a->low[k] <= b->high[k] + npr_touching && b->low[k] <= a->high[k] + npr_touching;
    }
    return overlap;
}

/* Whether one of the first's sides has all of the second beyond it. */
static bool is_beyond(const sheaf *a, const sheaf *b) {
    for (int k = 0; k < 3; k++) {
        double low = -npr_touching;
        double high = npr_touching;
        for (int i = 0; i < 3; i++) {
            double cosine = vec3_dot(a->axes[k], b->axes[i]);
            low += cosine * (cosine < 0 ? b->high[i] : b->low[i]);
            high += cosine * (cosine < 0 ? b->low[i] : b->high[i]);
        }
        if (low > a->high[k] || high < a->low[k]) {
            return true;
        }
    }
    return false;
}

static sheaf sheaf_or_box(const tree *t, const node *box) {
    if (box->sheaf) {
        return ((const sheaf *)t->sheaves.items)[box->sheaf - 1];
    }
    return (sheaf){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                   {box->low[0], box->low[1], box->low[2]},
                   {box->high[0], box->high[1], box->high[2]},
                   {-1, -1, -1}};
}

static bool sheaves_meet(const tree *t, const node *a, const node *b) {
    sheaf own = sheaf_or_box(t, a);
    sheaf other = sheaf_or_box(t, b);
    for (int i = 0; i < 9; i++) {
        if (own.hubs[i / 3] >= 0 && own.hubs[i / 3] == other.hubs[i % 3]) {
            return false;
        }
    }
    return !is_beyond(&own, &other) && !is_beyond(&other, &own);
}

static bool meet(const tree *t, const node *a, const node *b) {
    if (!boxes_meet(a, b) || ((a->sheaf || b->sheaf) && !sheaves_meet(t, a, b))) {
        return true;
    }
    if (a->child && a == b) {
        const node *c = t->nodes + a->child;
        return meet(t, c, c) && meet(t, c + 1, c + 1) && meet(t, c, c + 1);
    }
    if (a->child || b->child) {
        const node *c = t->nodes + (a->count > b->count ? a : b)->child;
        const node *smaller = a->count > b->count ? b : a;
        return meet(t, c, smaller) && meet(t, c + 1, smaller);
    }
    for (const node *f = t->faces + a->first; f < t->faces + a->first + a->count; f++) {
        for (const node *g = a == b ? f + 1 : t->faces + b->first;
             g < t->faces + b->first + b->count; g++) {
            if (boxes_meet(f, g) && !t->visit(t->shared, f->first, g->first)) {
                return false;
            }
        }
    }
    return true;
}

static node box_of(const npr_mesh *mesh, int32_t face) {
    node box = {0};
    for (size_t i = 0; i < 3; i++) {
        const float *p = mesh->positions + 3 * (size_t)mesh->faces[3 * (size_t)face + i];
        node point = {.low = {p[0], p[1], p[2]}, .high = {p[0], p[1], p[2]}, .first = face};
        box = i ? box : point;
        enclose(&box, &point);
    }
    box.area = (float)vec3_length(npr_face_cross(mesh, face)) / 2;
    return box;
}

bool npr_visit_face_pairs(const npr_surface *surface, npr_selection faces, npr_pair_visitor visit,
                          void *shared) {
    npr_arena arena = {0};
    tree t = {.surface = surface,
              .faces = NPR_NEW(&arena, node, (size_t)faces.count),
              .nodes = NPR_NEW(&arena, node, 2 * (size_t)faces.count),
              .used = 1,
              .visit = visit,
              .shared = shared};
    bool done = t.faces && t.nodes;
    for (int32_t i = 0; done && i < faces.count; i++) {
        t.faces[i] = box_of(&surface->mesh, npr_selected(faces, i));
    }
    if (done && faces.count) {
        build(&t, 0, 0, faces.count, 0);
        done = meet(&t, t.nodes, t.nodes);
    }
    free(t.sheaves.items);
    npr_arena_free(&arena);
    return done;
}
