/* Image algorithms over the caller's arrays. Colours are sRGB in 0..1, three floats each.
 * Those that return bool fail only for want of memory. */
#ifndef NPR_IMAGE_H
#define NPR_IMAGE_H

#include "simd.h"

#include <stdbool.h>

enum { NPR_MOST_COLORS = 256 };

/* Ottosson's Oklab, in which distance follows how different colours look. Chroma is
 * stretched, because with few colours a wrong hue shows more than a wrong lightness. */
float4 npr_oklab(const float *srgb);

static inline float npr_color_distance(float4 a, float4 b) {
    float4 squares = (a - b) * (a - b);
    return squares[0] + squares[1] + squares[2];
}

static inline int npr_nearest_color(const float4 *palette, int size, float4 color) {
    int best = 0;
    float least = npr_color_distance(palette[0], color);
    for (int i = 1; i < size; i++) {
        float distance = npr_color_distance(palette[i], color);
        best = distance < least ? i : best;
        least = distance < least ? distance : least;
    }
    return best;
}

/* Chooses up to `size` of the colours, stopping once none is further than `tolerance` in Oklab
 * from a chosen one. Writes their numbers, and returns how many there are, or -1. */
int npr_choose_palette(const float *colors, const float *weights, int32_t count, int size,
                       float tolerance, int32_t *chosen);

typedef enum { NPR_THRESHOLDS, NPR_FLOYD_STEINBERG, NPR_ATKINSON } npr_dither_method;

typedef struct {
    const float *colors, *palette;
    const float *strengths;  /* for each pixel; 0 takes the nearest colour */
    const float *thresholds; /* for each pixel, in 0..1 */
    int width, height, palette_size;
    npr_dither_method method;
} npr_dither_job;

bool npr_dither(const npr_dither_job *job, uint8_t *indices);

/* Ranks the cells of a side x side tile so that every first few are evenly spread. */
bool npr_blue_noise(int side, int32_t *ranks);

/* An edge is x0, y0, x1, y1, a bit for each channel that it belongs to, and 1 if it starts at a
 * corner plus 2 if it ends at one. Texels get four distances each, positive inside. */
enum { NPR_EDGE_WIDTH = 6 };
void npr_distance_field(const float *edges, int count, int width, int height, float *texels);

/* In the first byte of rgba8 texels, raises to 2 each 1 that a chain of eight-connected 1s joins to
 * a 2. */
bool npr_hysteresis(uint8_t (*texels)[4], int width, int height);

#endif
