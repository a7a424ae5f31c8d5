/* Colours are matched in Oklab and mixed as sRGB values, so a grey of 128 inks half the cells.
 * Error diffusion is Floyd and Steinberg's, "An Adaptive Algorithm for Spatial Greyscale", or
 * Atkinson's, which passes on only three quarters of the error. */
#include "image/image.h"

#include <stdlib.h>

enum { MARGIN = 2, ROWS = 3 };

static const float kernels[][ROWS][2 * MARGIN + 1] = {
    [NPR_FLOYD_STEINBERG] = {{0, 0, 0, 7.0F / 16, 0}, {0, 3.0F / 16, 5.0F / 16, 1.0F / 16, 0}, {0}},
    [NPR_ATKINSON] = {{0, 0, 0, 0.125F, 0.125F},
                      {0, 0.125F, 0.125F, 0.125F, 0},
                      {0, 0, 0.125F, 0, 0}},
};

typedef struct {
    float4 srgb[NPR_MOST_COLORS], oklab[NPR_MOST_COLORS];
    int size;
} swatches;

static float4 rgb_at(const float *colors, size_t i) {
    return (float4){colors[3 * i], colors[3 * i + 1], colors[3 * i + 2], 0};
}

static int nearest(const swatches *s, float4 color) {
    float srgb[] = {color[0], color[1], color[2]};
    return npr_nearest_color(s->oklab, s->size, npr_oklab(srgb));
}

/* Mixes the nearest colour with the partner that brings the mix closest. */
static int by_threshold(const swatches *s, float4 color, float strength, float threshold) {
    const float clash = 0.004F; /* of two equally good pairs, the closer one is less noisy */
    int first = nearest(s, color);
    int partner = first;
    float share = 0;
    float least = 1e9F;
    for (int i = 0; strength > 0 && i < s->size; i++) {
        float4 way = s->srgb[i] - s->srgb[first];
        float4 product = way * (color - s->srgb[first]);
        float span = npr_color_distance(s->srgb[i], s->srgb[first]);
        float t = span > 0 ? (product[0] + product[1] + product[2]) / span : 0;
        float miss = npr_color_distance(s->srgb[first] + way * t, color) + clash * span;
        if (t > 0 && t <= 1 && miss < least) {
            least = miss;
            partner = i;
            share = t;
        }
    }
    /* The lighter colour always takes the low thresholds, so patterns nest across tones. */
    bool lighter = s->oklab[partner][0] > s->oklab[first][0];
    float cut = 0.5F + (lighter ? threshold - 0.5F : 0.5F - threshold) * strength;
    return share > cut ? partner : first;
}

static void diffuse_row(const npr_dither_job *job, const swatches *s, int y, float4 *errors,
                        uint8_t *indices) {
    size_t stride = (size_t)job->width + 2 * MARGIN;
    float4 *own = errors + (size_t)(y % ROWS) * stride;
    for (int x = 0; x < job->width; x++) {
        size_t at = (size_t)y * (size_t)job->width + (size_t)x;
        float4 color = rgb_at(job->colors, at) + own[x + MARGIN] * job->strengths[at];
        for (int c = 0; c < 3; c++) { /* a colour that the palette cannot reach must not pile up */
            color[c] = color[c] < -0.5F ? -0.5F : color[c] > 1.5F ? 1.5F : color[c];
        }
        bool mixing = job->strengths[at] > 0;
        indices[at] =
            (uint8_t)(mixing ? npr_nearest_color(s->srgb, s->size, color) : nearest(s, color));
        float4 error = (color - s->srgb[indices[at]]) * (float)mixing;
        for (int row = 0; row < ROWS; row++) {
            for (int k = 0; k <= 2 * MARGIN; k++) {
                errors[(size_t)((y + row) % ROWS) * stride + (size_t)(x + k)] +=
                    error * kernels[job->method][row][k];
            }
        }
    }
    memset(own, 0, stride * sizeof *own);
}

bool npr_dither(const npr_dither_job *job, uint8_t *indices) {
    swatches s = {.size = job->palette_size};
    for (int i = 0; i < s.size; i++) {
        s.srgb[i] = rgb_at(job->palette, (size_t)i);
        s.oklab[i] = npr_oklab(job->palette + 3 * (size_t)i);
    }
    if (job->method == NPR_THRESHOLDS) {
        for (size_t i = 0; i < (size_t)job->width * (size_t)job->height; i++) {
            indices[i] = (uint8_t)by_threshold(&s, rgb_at(job->colors, i), job->strengths[i],
                                               job->thresholds[i]);
        }
        return true;
    }
    float4 *errors = calloc(ROWS * ((size_t)job->width + 2 * MARGIN), sizeof *errors);
    bool done = errors != NULL;
    for (int y = 0; done && y < job->height; y++) {
        diffuse_row(job, &s, y, errors, indices);
    }
    free(errors);
    return done;
}
