/* Line drawings: segments are found on the surface, chained, and cut to what is seen.
 * Functions that return bool fail only for want of memory. */
#ifndef NPR_LINES_H
#define NPR_LINES_H

#include "geometry/curvature.h"
#include "vector.h"

#include <stdlib.h>

/* A segment may be of several kinds. It is drawn as the first of them that was asked for. */
enum {
    NPR_SILHOUETTE = 1 << 0,
    NPR_CONTOUR = 1 << 1,
    NPR_BOUNDARY = 1 << 2,
    NPR_CREASE = 1 << 3,
    NPR_CREASE_RIDGE = 1 << 4,
    NPR_CREASE_VALLEY = 1 << 5,
    NPR_MATERIAL = 1 << 6,
    NPR_SEAM = 1 << 7,
    NPR_INTERSECTION = 1 << 8,
    NPR_SUGGESTIVE = 1 << 9,
    NPR_RIDGE = 1 << 10,
    NPR_VALLEY = 1 << 11,
    NPR_APPARENT_RIDGE = 1 << 12,
    NPR_FADING = NPR_SUGGESTIVE | NPR_RIDGE | NPR_VALLEY | NPR_APPARENT_RIDGE,
};

/* Numbers of faces or vertices, in rising order. */
typedef struct {
    const int32_t *numbers; /* NULL for all of them */
    int32_t count;
} npr_selection;

static inline int32_t npr_selected(npr_selection selection, int32_t i) {
    return selection.numbers ? selection.numbers[i] : i;
}

typedef struct {
    npr_mesh mesh;           /* split along creases */
    const int32_t *welded;   /* for each vertex */
    const int32_t *opposite; /* for each corner, across creases too */
    const float *normals;
    const float *curvature; /* rows as npr_curvature gives; NULL if no fading kind is asked for */
    const int32_t *labels;  /* for each face: its object, its material, and those below */
    const uint8_t *creases; /* for the later corner of each edge: see npr_choose_creases and
                               npr_seal_slits */
    npr_selection faces, vertices; /* those that may be in view, and all that those use */
} npr_surface;

/* NPR_SIDE is 1 or -1 for a face that is hidden from behind or from the front, and otherwise 0.
 * NPR_FACETED faces are too coarse for smooth contours, and get them along their edges.
 * NPR_GLASS faces hide nothing, and NPR_HULL faces cross nothing.
 * NPR_UNLIT faces have their form painted on them, and get no fading lines if FACETED too.
 * NPR_ROUGH faces may hold folds that nobody meant, as those of scans do. */
enum {
    NPR_OBJECT,
    NPR_PAINT,
    NPR_SIDE,
    NPR_FACETED,
    NPR_GLASS,
    NPR_HULL,
    NPR_UNLIT,
    NPR_ROUGH,
    NPR_LABELS
};

typedef struct {
    double to_page[3][4], depth_plane[4];
    double eye[4]; /* a position with 1, or the direction toward it with 0 */
    double width, height, nearest;
    double pixel_pitch;   /* a pixel's width, where w is 1 */
    double crease_cosine; /* NaN to take the mesh's own creases */
    double thresholds[4]; /* of the fading kinds, in their order above */
    double shortest;      /* stroke of those kinds, in pixels */
    unsigned kinds;
    bool keep_hidden;
} npr_sight;

typedef struct {
    float at[3];
    float strength; /* for a fading kind, 1 at its threshold */
    float slack;    /* how far a smooth contour may lie inside the faceted outline */
} npr_point;

typedef struct {
    npr_point ends[2];
    int32_t face;
    unsigned kinds;
    bool is_culled; /* All its faces are one-sided and seen from behind, so it counts as hidden. */
} npr_segment;

/* A point of a finished stroke. All are doubles, so that it is a row of a NumPy array. */
typedef struct {
    double x, y, at[3], strength, face;
    double kind, visible, closed; /* of its stroke */
    double
        place; /* 0 inside a stroke, 1 for its first point, 2 for its last; plus 4 at a free end */
} npr_mark;

static inline bool npr_add_segment(npr_vector *segments, npr_segment segment) {
    npr_segment *slot = npr_vector_push(segments, sizeof *slot);
    if (slot) {
        *slot = segment;
    }
    return slot != NULL;
}

static inline vec3 npr_toward_eye(const npr_sight *sight, vec3 at) {
    const double *e = sight->eye;
    return (vec3){e[0] - at.x * e[3], e[1] - at.y * e[3], e[2] - at.z * e[3]};
}

static inline double npr_plane_at(const double plane[4], vec3 at) {
    return plane[0] * at.x + plane[1] * at.y + plane[2] * at.z + plane[3];
}

/* Marks the edges that are creases when no angle is given. `sizes` has the radius of each face's
 * object, or NaN to keep its hard edges. `shading` may have each corner's given normal, or zeros.
 */
bool npr_choose_creases(const npr_surface *surface, const float *sizes, const float *shading,
                        uint8_t *creases);

/* Marks the border edges that lie along another, as those at a T-junction do. They are no boundary.
 */
bool npr_seal_slits(const npr_surface *surface, uint8_t *creases);

/* Each of these adds npr_segment items. */
bool npr_find_edges(const npr_surface *surface, const npr_sight *sight, npr_vector *segments);
bool npr_find_fading(const npr_surface *surface, const npr_sight *sight, npr_vector *segments);
/* This one looks only among some faces, and gives up once there are more than `most` segments. */
bool npr_find_intersections(const npr_surface *surface, npr_selection faces, size_t most,
                            npr_vector *segments);

/* links[2 i + e] is the end that end e of segment i joins, numbered likewise, or -1. */
bool npr_link_segments(const npr_segment *segments, int32_t count, int32_t *links);

/* Adds npr_mark items. `known` has the surface's intersections. If it is NULL they were too many,
 * and are sought among the faces that are seen. Each of the `probes` gets the place and the face
 * that are seen at its x and y; its face is -1 for none. */
bool npr_draw_strokes(const npr_surface *surface, const npr_sight *sight, const npr_vector *known,
                      npr_vector *marks, npr_mark *probes, size_t probe_count);

/* Where a value that is linear between two vertices is zero. Both orders give the same bits. */
static inline npr_point npr_zero_between(const npr_surface *surface, int32_t a, int32_t b,
                                         float value_a, float value_b, double *share) {
    bool swap = surface->welded[a] > surface->welded[b];
    double t = swap ? value_b / ((double)value_b - value_a) : value_a / ((double)value_a - value_b);
    vec3 from = vec3_at(surface->mesh.positions, (size_t)(swap ? b : a));
    vec3 way = vec3_sub(vec3_at(surface->mesh.positions, (size_t)(swap ? a : b)), from);
    vec3 turn =
        vec3_sub(vec3_at(surface->normals, (size_t)a), vec3_at(surface->normals, (size_t)b));
    npr_point point = {.strength = 1, .slack = (float)(t * (1 - t) * fabs(vec3_dot(turn, way)))};
    vec3_store(point.at, 0, vec3_add(from, vec3_scale(way, t)));
    *share = swap ? 1 - t : t;
    return point;
}

#endif
