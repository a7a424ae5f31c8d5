/* A glyph's distance fields: three channels whose median keeps corners sharp, after Chlumsky,
 * "Shape Decomposition for Multi-channel Distance Fields", and the true distance in a fourth. */
#include "image/image.h"

#include <math.h>

typedef struct {
    float distance;        /* to the edge itself */
    float slant;           /* how far past its end, over that distance: breaks ties at a corner */
    float signed_distance; /* to its whole line if this lies past a corner; positive on its left */
} reach;

static reach reach_of(const float *edge, float x, float y) {
    float dx = edge[2] - edge[0];
    float dy = edge[3] - edge[1];
    float length = sqrtf(dx * dx + dy * dy) + 1e-20F;
    float along = ((x - edge[0]) * dx + (y - edge[1]) * dy) / length;
    float side = (dx * (y - edge[1]) - dy * (x - edge[0])) / length;
    float past = along < 0 ? -along : along > length ? along - length : 0;
    float distance = sqrtf(side * side + past * past);
    bool at_corner = (int)edge[5] & (along < 0 ? 1 : 2);
    return (reach){distance, past / (distance + 1e-20F),
                   at_corner ? side : copysignf(distance, side)};
}

static int crossing(const float *edge, float x, float y) {
    if ((edge[1] > y) == (edge[3] > y)) {
        return 0;
    }
    float at = edge[0] + (y - edge[1]) / (edge[3] - edge[1]) * (edge[2] - edge[0]);
    return at <= x ? 0 : edge[3] > y ? 1 : -1;
}

static void measure(const float *edges, int count, float x, float y, float out[4]) {
    reach nearest[4] = {{1e9F, 0, -1e9F}, {1e9F, 0, -1e9F}, {1e9F, 0, -1e9F}, {1e9F, 0, -1e9F}};
    int winding = 0;
    for (const float *edge = edges; edge < edges + NPR_EDGE_WIDTH * count; edge += NPR_EDGE_WIDTH) {
        reach r = reach_of(edge, x, y);
        winding += crossing(edge, x, y);
        for (int c = 0; c < 4; c++) {
            if (((int)edge[4] | 8) >> c & 1 &&
                r.distance + 1e-3F * r.slant < nearest[c].distance + 1e-3F * nearest[c].slant) {
                nearest[c] = r;
            }
        }
    }
    out[3] = winding ? nearest[3].distance : -nearest[3].distance;
    int inside = 0;
    for (int c = 0; c < 3; c++) {
        out[c] = nearest[c].signed_distance;
        inside += out[c] > 0;
    }
    bool overlapped = (inside >= 2) != (winding != 0) && nearest[3].distance > 1e-3F;
    for (int c = 0; overlapped && c < 3; c++) {
        out[c] = out[3];
    }
}

void npr_distance_field(const float *edges, int count, int width, int height, float *texels) {
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++, texels += 4) {
            measure(edges, count, (float)x + 0.5F, (float)y + 0.5F, texels);
        }
    }
}
