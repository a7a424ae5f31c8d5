#include "image/steadying.h"

#include "arena.h"

#include <math.h>
#include <string.h>

enum { BLOCK = NPR_STEADY_BLOCK, GRAIN_ROWS = 8 /* one in so many is measured */ };
static const float longest_mean = 12, settled = 3; /* frames */
static const double still_share = 0.25; /* of a picture, at least, is taken to be still or plain */
static const double loudest_noise = 16; /* levels */
/* Change, in deviations of what noise alone would give: of a block's energy, of its mean, and of
 * one pixel. A held block is let go when its mean has drifted by the last. */
static const double most_energy = 1.9, most_shift = 4.2, outlier = 5.5, most_drift = 5;

typedef struct {
    size_t first, rows, length; /* its first value; its rows, and the values in each */
} block;

/* How two images differ in a block: the root mean square, the largest mean of a channel, and the
 * root mean square of the worst pixel. */
typedef struct {
    float energy, shift, peak;
} change;

static size_t blocks_along(size_t side) {
    return (side + BLOCK - 1) / BLOCK;
}

static block block_at(const npr_shot *s, size_t number) {
    size_t x = number % blocks_along(s->width) * BLOCK;
    size_t y = number / blocks_along(s->width) * BLOCK;
    return (block){(y * s->width + x) * s->channels, s->height - y < BLOCK ? s->height - y : BLOCK,
                   (s->width - x < BLOCK ? s->width - x : BLOCK) * s->channels};
}

static change change_in(const npr_shot *s, block b, const float *from, const float *to) {
    float sums[NPR_STEADY_CHANNELS] = {0};
    change found = {0};
    for (size_t row = 0; row < b.rows; row++) {
        size_t start = b.first + row * s->width * s->channels;
        for (size_t at = start; at < start + b.length; at += s->channels) {
            float square = 0;
            for (size_t k = 0; k < s->channels; k++) {
                float step = to[at + k] - from[at + k];
                sums[k] += step;
                square += step * step;
            }
            found.energy += square;
            found.peak = square > found.peak ? square : found.peak;
        }
    }
    for (size_t k = 0; k < s->channels; k++) {
        found.shift = fabsf(sums[k]) > found.shift ? fabsf(sums[k]) : found.shift;
    }
    /* A block that the border cuts has fewer pixels, and so a noisier mean. */
    float values = (float)(b.rows * b.length);
    return (change){sqrtf(found.energy / values),
                    found.shift / (BLOCK * sqrtf(values / (float)s->channels)),
                    sqrtf(found.peak / (float)s->channels)};
}

/* Hoare's selection, which reorders the values. */
static double quantile(float *values, size_t count, double share) {
    if (!count) {
        return 0;
    }
    ptrdiff_t wanted = (ptrdiff_t)(share * (double)count);
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        float pivot = values[wanted];
        ptrdiff_t i = low;
        ptrdiff_t k = high;
        while (i <= k) {
            if (values[i] < pivot) {
                i++;
            } else if (pivot < values[k]) {
                k--;
            } else {
                float moved = values[i];
                values[i++] = values[k];
                values[k--] = moved;
            }
        }
        low = k < wanted ? i : low;
        high = wanted < i ? k : high;
    }
    return values[wanted];
}

/* The noise that one frame shows by itself, which motion cannot inflate. */
static double grain(const npr_shot *s, const float *image, float *scratch) {
    const double median_curvature = 1.6522; /* of Gaussian noise, in its deviations */
    size_t count = 0;
    for (size_t y = 0; y < s->height; y += GRAIN_ROWS) {
        for (size_t x = 0; x + 2 < s->width; x++) {
            const float *own = image + (y * s->width + x) * s->channels + s->channels / 3;
            scratch[count++] = fabsf(own[0] - 2 * own[s->channels] + own[2 * s->channels]);
        }
    }
    return quantile(scratch, count, 0.5) / median_curvature;
}

static void follow_noise(npr_shot *s, const float *image, float *energies, size_t blocks) {
    const double quartile_to_deviation = 1.15;
    const double codec_loss = 2; /* A codec leaves less grain than there is change in time. */
    const double least_grain = 0.7;
    double between = quartile_to_deviation * quantile(energies, blocks, still_share);
    double within = codec_loss * grain(s, image, energies) + least_grain;
    double found = fmin(fmin(between, within), loudest_noise);
    s->noise = s->noise < 0 ? found : (3 * s->noise + found) / 4;
}

/* Makes the age of a block, and of those round it, zero. */
static void restart_round(const npr_shot *s, size_t number) {
    size_t columns = blocks_along(s->width);
    size_t x = number % columns;
    size_t y = number / columns;
    for (size_t row = y - (y > 0); row <= y + 1 && row < blocks_along(s->height); row++) {
        for (size_t column = x - (x > 0); column <= x + 1 && column < columns; column++) {
            s->ages[row * columns + column] = 0;
        }
    }
}

static void update(const npr_shot *s, size_t number, const float *image) {
    block b = block_at(s, number);
    size_t pitch = s->width * s->channels;
    float age = s->ages[number] = fminf(s->ages[number] + 1, longest_mean);
    float share = 1 / age;
    for (size_t start = b.first; start < b.first + b.rows * pitch; start += pitch) {
        for (size_t at = start; at < start + b.length; at++) {
            s->mean[at] += (image[at] - s->mean[at]) * share;
        }
    }
    double limit = most_drift * s->noise / BLOCK / sqrtf(settled);
    if (age <= settled || change_in(s, b, s->shown, s->mean).shift > limit) {
        for (size_t start = b.first; start < b.first + b.rows * pitch; start += pitch) {
            memcpy(s->shown + start, s->mean + start, b.length * sizeof *s->mean);
        }
    }
}

bool npr_steady(npr_shot *s, const float *image) {
    npr_arena arena = {0};
    size_t blocks = blocks_along(s->width) * blocks_along(s->height);
    change *changes = NPR_NEW(&arena, change, blocks);
    float *scratch = NPR_NEW(&arena, float, BLOCK *blocks);
    if (!changes || !scratch) {
        npr_arena_free(&arena);
        return false;
    }
    for (size_t i = 0; i < blocks; i++) {
        float spread = sqrtf(1 + 1 / s->ages[i]); /* The mean has noise of its own. */
        changes[i] = change_in(s, block_at(s, i), s->mean, image);
        scratch[i] = changes[i].energy /= spread;
        changes[i].shift /= spread;
    }
    follow_noise(s, image, scratch, blocks);
    for (size_t i = 0; i < blocks; i++) {
        if (changes[i].energy > most_energy * s->noise || changes[i].peak > outlier * s->noise ||
            changes[i].shift > (most_shift + 1) * s->noise / BLOCK) {
            restart_round(s, i);
        }
    }
    for (size_t i = 0; i < blocks; i++) {
        update(s, i, image);
    }
    npr_arena_free(&arena);
    return true;
}
