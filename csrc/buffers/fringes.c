/* A renderer antialiases its images but not its depth, so a pixel at the rim of an object is mixed
 * with what lies beyond. It takes the value of the pixel further in. */
#include "buffers/buffers.h"
#include "raster/band.h"

#include <math.h>

static const float sudden = 3; /* times the change on the pixel's other side, at a discontinuity */

typedef struct {
    float planar_depth, id;
} sample;

static size_t place_of(const npr_buffers *b, int x, int y) {
    x = npr_lesser(npr_greater(x, 0), b->width - 1);
    return (size_t)npr_lesser(npr_greater(y, 0), b->height - 1) * (size_t)b->width + (size_t)x;
}

static sample sample_at(const npr_buffers *b, const float *surface, int x, int y) {
    const float *texel = surface + 4 * place_of(b, x, y);
    return (sample){b->orthographic ? texel[0] : -1 / texel[0], texel[3]};
}

/* Whether there is a discontinuity between `here` and `next`. */
static bool ends_at(sample before, sample here, sample next, float gap) {
    float change = fabsf(next.planar_depth - here.planar_depth);
    float slope = fabsf(here.planar_depth - before.planar_depth);
    bool is_step = (before.id == here.id) & (change > npr_most(gap, sudden * slope)) & (slope > 0);
    return (next.id != here.id) | is_step;
}

static void mend(const npr_buffers *b, npr_packed to, int x, int y) {
    static const int ways[4][2] = {{1, 0}, {0, 1}, {-1, 1}, {1, 1}};
    sample here = sample_at(b, to.surface, x, y);
    if (here.id == 0) {
        return;
    }
    float gap = b->least_gap * (b->orthographic ? 1 : -here.planar_depth);
    int inward[2] = {0};
    for (int i = 0; i < 4; i++) {
        sample before = sample_at(b, to.surface, x - ways[i][0], y - ways[i][1]);
        sample after = sample_at(b, to.surface, x + ways[i][0], y + ways[i][1]);
        int push = ends_at(after, here, before, gap) - ends_at(before, here, after, gap);
        inward[0] += push * ways[i][0];
        inward[1] += push * ways[i][1];
    }
    size_t own = place_of(b, x, y);
    size_t inner =
        place_of(b, x + (inward[0] > 0) - (inward[0] < 0), y + (inward[1] > 0) - (inward[1] < 0));
    if (inner == own || to.surface[4 * inner + 3] != here.id) {
        return;
    }
    /* The values are taken from the caller's arrays, which no other band changes. */
    for (int i = 0; i < 2; i++) {
        size_t channels = (size_t)b->channels[i];
        if (b->images[i] && b->fringed & NPR_FRINGED_COLOR << i) {
            memcpy(to.images[i] + 4 * own, b->images[i] + channels * inner, channels);
        }
    }
    if (b->normals && b->fringed & NPR_FRINGED_NORMALS) {
        const float *n = b->normals + 3 * inner;
        to.surface[4 * own + 1] = n[0] / NPR_PACKING_DIVISOR(npr_most, n[2], 1.0F);
        to.surface[4 * own + 2] = n[1] / NPR_PACKING_DIVISOR(npr_most, n[2], 1.0F);
    }
}

/* Only the pixels that may hold an edge can be at a rim. */
void npr_remove_fringes(const npr_buffers *from, npr_packed to, int band) {
    int across = npr_tiles_in(from->width);
    int first = band * NPR_ROWS_IN_A_BAND / NPR_TILE;
    int end = npr_lesser(first + NPR_ROWS_IN_A_BAND / NPR_TILE, npr_tiles_in(from->height));
    for (int row = first; row < end; row++) {
        for (int column = 0; column < across; column++) {
            unsigned bits = to.tiles[(size_t)row * (size_t)across + (size_t)column].edge;
            for (; bits; bits &= bits - 1) {
                int bit = __builtin_ctz(bits);
                mend(from, to, NPR_TILE * column + bit % NPR_TILE, NPR_TILE * row + bit / NPR_TILE);
            }
        }
    }
}
