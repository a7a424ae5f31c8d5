/* A renderer antialiases its images but not its depth, so a pixel at the rim of an object is mixed
 * with what lies beyond. It takes the value of the pixel further in. */
#include "buffers/buffers.h"
#include "raster/band.h"

static const float sudden = 3; /* times the change on the pixel's other side, at a discontinuity */

/* Four samples, with one in each lane. */
typedef struct {
    float4 planar_depth, id;
} samples;

/* The ways from a pixel to four of its neighbours. The other four lie opposite. */
static const int4 ways_x = {1, 0, -1, 1};
static const int4 ways_y = {0, 1, 1, 1};

NPR_INLINE int clamped(int place, int count) {
    return npr_lesser(npr_greater(place, 0), count - 1);
}

NPR_INLINE size_t place_of(const npr_buffers *b, int x, int y) {
    return (size_t)clamped(y, b->height) * (size_t)b->width + (size_t)clamped(x, b->width);
}

/* Those that lie `sign` times each way from a pixel. */
NPR_INLINE samples samples_round(const npr_buffers *b, const float *surface, int x, int y,
                                 int sign) {
    float4 texels[4];
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        texels[i] =
            float4_load(surface + 4 * place_of(b, x + sign * ways_x[i], y + sign * ways_y[i]));
    }
    float4_transpose(texels);
    return (samples){b->orthographic ? texels[0] : -1 / texels[0], texels[3]};
}

/* -1 where there is a discontinuity between `here` and `next`. */
NPR_INLINE int4 ends_at(samples before, samples here, samples next, float gap) {
    float4 change = float4_abs(next.planar_depth - here.planar_depth);
    float4 slope = float4_abs(here.planar_depth - before.planar_depth);
    float4 least = float4_max((float4){0} + gap, sudden * slope);
    return (next.id != here.id) | ((before.id == here.id) & (change > least) & (slope > 0));
}

NPR_INLINE int sign_of_sum(int4 v) {
    int sum = v[0] + v[1] + v[2] + v[3];
    return (sum > 0) - (sum < 0);
}

/* From the caller's arrays, which no other band changes. They have been checked already. */
static void take_values(const npr_buffers *b, npr_packed to, size_t own, int x, int y) {
    double scratch[NPR_MOST_CHANNELS];
    float values[NPR_MOST_CHANNELS];
    npr_range range = NPR_NO_RANGE;
    for (int i = 0; i < 2; i++) {
        const npr_source *image = &b->sources[NPR_FIRST_IMAGE + i];
        if (to.images[i] && b->fringed & NPR_FRINGED_COLOR << i) {
            memcpy(to.images[i] + 4 * own,
                   npr_converted_run(image, x, y, 1, scratch, values, &range),
                   (size_t)npr_channels_of(image));
        }
    }
    const npr_source *normals = &b->sources[NPR_NORMAL_SOURCE];
    if (normals->plane.data && b->fringed & NPR_FRINGED_NORMALS) {
        const float *n = npr_converted_run(normals, x, y, 1, scratch, values, &range);
        to.surface[4 * own + 1] = n[0] / NPR_PACKING_DIVISOR(npr_most, n[2], 1.0F);
        to.surface[4 * own + 2] = n[1] / NPR_PACKING_DIVISOR(npr_most, n[2], 1.0F);
    }
}

static void mend(const npr_buffers *b, npr_packed to, int x, int y) {
    size_t own = place_of(b, x, y);
    if (to.surface[4 * own + 3] == 0) {
        return;
    }
    samples here = samples_round(b, to.surface, x, y, 0);
    samples before = samples_round(b, to.surface, x, y, -1);
    samples after = samples_round(b, to.surface, x, y, 1);
    float gap = b->least_gap * (b->orthographic ? 1 : -here.planar_depth[0]);
    int4 pushes = ends_at(before, here, after, gap) - ends_at(after, here, before, gap);
    x = clamped(x + sign_of_sum(pushes * ways_x), b->width);
    y = clamped(y + sign_of_sum(pushes * ways_y), b->height);
    size_t inner = place_of(b, x, y);
    if (inner != own && to.surface[4 * inner + 3] == here.id[0]) {
        take_values(b, to, own, x, y);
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
