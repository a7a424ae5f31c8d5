/* k-means in Oklab, started from the colours that are served worst. Each centre ends on one of the
 * given colours, so an image with few colours keeps them exactly. */
#include "arena.h"
#include "image/image.h"

#include <math.h>

enum { ROUNDS = 10 };

float4 npr_oklab(const float *srgb) {
    float c[3];
    for (int i = 0; i < 3; i++) {
        c[i] = srgb[i] <= 0.04045F ? srgb[i] / 12.92F : powf((srgb[i] + 0.055F) / 1.055F, 2.4F);
    }
    /* A little veiling light keeps near-blacks from being pulled far apart by the cube root. */
    float4 cones = (float4){0.41222147F, 0.21190350F, 0.08830246F, 0} * c[0] +
                   (float4){0.53633254F, 0.68069955F, 0.28171884F, 0} * c[1] +
                   (float4){0.05144599F, 0.10739696F, 0.62997870F, 0} * c[2] + 0.004F;
    float4 lab = (float4){0.21045426F, 1.97799850F, 0.02590404F, 0} * cbrtf(cones[0]) +
                 (float4){0.79361779F, -2.42859221F, 0.78277177F, 0} * cbrtf(cones[1]) +
                 (float4){-0.00407205F, 0.45059371F, -0.80867577F, 0} * cbrtf(cones[2]);
    return lab * (float4){1, 1.8F, 1.8F, 0};
}

static int start(const float4 *colors, const float *weights, int32_t count, int size,
                 float tolerance, float *gaps, float4 *centres) {
    for (int used = 0; used < size; used++) {
        int32_t worst = -1;
        for (int32_t i = 0; i < count; i++) {
            float gap = used ? npr_color_distance(colors[i], centres[used - 1]) : 100;
            gaps[i] = used && gaps[i] < gap ? gaps[i] : gap;
            if (gaps[i] > tolerance * tolerance &&
                (worst < 0 || gaps[i] * weights[i] > gaps[worst] * weights[worst])) {
                worst = i;
            }
        }
        if (worst < 0) {
            return used;
        }
        centres[used] = colors[worst];
    }
    return size;
}

static void recentre(const float4 *colors, const float *weights, int32_t count, int size,
                     float4 *centres) {
    float4 sums[NPR_MOST_COLORS] = {0};
    for (int32_t i = 0; i < count; i++) {
        sums[npr_nearest_color(centres, size, colors[i])] +=
            (colors[i] + (float4){0, 0, 0, 1}) * weights[i];
    }
    for (int i = 0; i < size; i++) {
        centres[i] = sums[i][3] > 0 ? sums[i] / sums[i][3] : centres[i];
    }
}

int npr_choose_palette(const float *colors, const float *weights, int32_t count, int size,
                       float tolerance, int32_t *chosen) {
    npr_arena arena = {0};
    float4 *points = NPR_NEW(&arena, float4, (size_t)count);
    float *gaps = NPR_NEW(&arena, float, (size_t)count);
    float4 centres[NPR_MOST_COLORS] = {0};
    int used = -1;
    if (points && gaps) {
        for (int32_t i = 0; i < count; i++) {
            points[i] = npr_oklab(colors + 3 * (size_t)i);
        }
        used = start(points, weights, count, size, tolerance, gaps, centres);
        for (int round = 0; round < ROUNDS; round++) {
            recentre(points, weights, count, used, centres);
        }
        for (int i = 0; i < used; i++) {
            chosen[i] = npr_nearest_color(points, count, centres[i]);
        }
    }
    npr_arena_free(&arena);
    return used;
}
