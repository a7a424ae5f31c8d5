/* Cores are found first, well away from every line, so that a small gap in a line is closed. They
 * then grow out to the lines. */
#include "image/regions.h"

#include "arena.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* These are in levels of 255. */
enum {
    FAINT_INK = 64,   /* parts two regions */
    SOLID_INK = 128,  /* belongs to none */
    COLOR_STEP = 14,  /* between neighbouring pixels, parts two regions */
    WIDEST_RANGE = 80 /* within one region, which a soft border could otherwise leak through */
};
enum { FEWEST_PIXELS = 6, SIDES = 4 };
static const float depth_step = 0.02F;      /* of the depth, beyond what the slope explains */
static const double widest_gap = 3.0 / 512; /* of the page's side: a break that is closed */

/* A pixel's links have a bit for each side on which it is joined to its neighbour: left, right,
 * above and below. */
typedef struct {
    const npr_region_images *images;
    int32_t count, steps[SIDES]; /* of pixels; and from one to each of its neighbours */
    uint8_t *joined, *even;      /* links along one surface, and along one colour of it too */
    uint8_t *ink, *inside, *cut, *spare;
    int32_t *labels, *found, *queue;
    int32_t last; /* the highest label so far */
} page;

static int color_gap(const page *p, int32_t a, int32_t b) {
    int gap = 0;
    for (size_t k = 0; k < 3; k++) {
        int own = abs(p->images->color[3 * (size_t)a + k] - p->images->color[3 * (size_t)b + k]);
        gap = own > gap ? own : gap;
    }
    return gap;
}

/* Links a pixel to the next along an axis, where it is at `place` of `length`. */
static void link_to_next(const page *p, int32_t at, unsigned side, int32_t place, int32_t length) {
    int32_t step = p->steps[side];
    const float *depth = p->images->depth + at;
    if (place + 1 == length || p->images->ids[at] != p->images->ids[at + step]) {
        return;
    }
    const float *next = depth + step;
    float before = place > 0 ? fabsf(*depth - depth[-step]) : INFINITY;
    float after = place + 2 < length ? fabsf(next[step] - *next) : INFINITY;
    if (fabsf(*next - *depth) <= 2 * (before < after ? before : after) + depth_step * *next) {
        unsigned is_even = color_gap(p, at, at + step) <= COLOR_STEP;
        p->joined[at] |= (uint8_t)(1U << side);
        p->joined[at + step] |= (uint8_t)(1U << (side - 1));
        p->even[at] |= (uint8_t)(is_even << side);
        p->even[at + step] |= (uint8_t)(is_even << (side - 1));
    }
}

static void measure(const page *p) {
    const npr_region_images *images = p->images;
    for (int32_t at = 0; at < p->count; at++) {
        const uint8_t *line = images->lines + 3 * (size_t)at;
        uint8_t darker = line[0] < line[1] ? line[0] : line[1];
        p->ink[at] = images->mask[at] ? 255 - (darker < line[2] ? darker : line[2]) : 255;
        if (p->ink[at] < SOLID_INK) {
            link_to_next(p, at, 1, at % images->width, images->width);
            link_to_next(p, at, 3, at / images->width, images->height);
        }
    }
}

/* Marks the pixels that have no label yet and less ink than `limit` as inside. */
static void choose(const page *p, int limit) {
    for (int32_t at = 0; at < p->count; at++) {
        p->inside[at] = p->ink[at] < limit && !p->labels[at];
    }
}

static void erode(const page *p) {
    int32_t width = p->images->width;
    const uint8_t *was = memcpy(p->spare, p->inside, (size_t)p->count);
    for (int32_t row = 0; row < p->count; row += width) {
        int32_t up = row ? -width : 0;
        int32_t down = row + width < p->count ? width : 0;
        for (int32_t at = row; at < row + width; at++) {
            p->inside[at] &= was[at - (at > row)] & was[at + (at + 1 < row + width)] &
                             was[at + up] & was[at + down];
        }
    }
}

/* Gives `label` to all that is inside and linked to a pixel, and lists it in the queue. */
static int32_t flood(const page *p, const uint8_t *links, int32_t start, int32_t label) {
    int32_t size = 1;
    p->queue[0] = start;
    p->found[start] = label;
    for (int32_t i = 0; i < size; i++) {
        for (unsigned side = 0; side < SIDES; side++) {
            int32_t other = p->queue[i] + p->steps[side];
            if ((links[p->queue[i]] >> side) & 1U && p->inside[other] && !p->found[other]) {
                p->found[other] = label;
                p->queue[size++] = other;
            }
        }
    }
    return size;
}

/* If the colours of the pixels in the queue range too widely, cuts their links across the middle
 * of that range, and takes their label away. */
static bool halve(const page *p, int32_t size) {
    const uint8_t *color = p->images->color;
    int middles[3];
    bool is_wide = false;
    for (size_t k = 0; k < 3; k++) {
        int low = 255;
        int high = 0;
        for (int32_t i = 0; i < size; i++) {
            int level = color[3 * (size_t)p->queue[i] + k];
            low = level < low ? level : low;
            high = level > high ? level : high;
        }
        middles[k] = high - low > WIDEST_RANGE ? (low + high) / 2 : 255;
        is_wide |= high - low > WIDEST_RANGE;
    }
    for (int32_t i = 0; is_wide && i < size; i++) {
        int32_t at = p->queue[i];
        p->found[at] = 0;
        for (unsigned n = 0; n < 3 * SIDES; n++) {
            unsigned side = n / 3;
            size_t k = n % 3;
            int32_t other = (p->cut[at] >> side) & 1U ? at + p->steps[side] : at;
            if ((color[3 * (size_t)at + k] > middles[k]) !=
                (color[3 * (size_t)other + k] > middles[k])) {
                p->cut[at] &= (uint8_t)~(1U << side);
            }
        }
    }
    return is_wide;
}

/* Labels the components of what is inside, in reading order. `flat` ones are cut up until each has
 * one colour, and must be large enough to count. */
static void label_components(page *p, const uint8_t *links, bool flat) {
    memset(p->found, 0, (size_t)p->count * sizeof *p->found);
    memcpy(p->cut, links, (size_t)p->count);
    for (int32_t at = 0; at < p->count; at++) {
        if (!p->inside[at] || p->found[at]) {
            continue;
        }
        int32_t size = flood(p, p->cut, at, 1);
        while (flat && halve(p, size)) {
            size = flood(p, p->cut, at, 1);
        }
        if (flat && size < FEWEST_PIXELS) {
            continue;
        }
        p->last++;
        for (int32_t i = 0; i < size; i++) {
            p->labels[p->queue[i]] = p->last;
        }
    }
}

static int32_t label_of_likest_neighbour(const page *p, const uint8_t *links, int32_t at) {
    int32_t label = 0;
    int least = 256;
    for (unsigned side = 0; side < SIDES; side++) {
        int32_t other = at + p->steps[side];
        if ((links[at] >> side) & 1U && p->labels[other] && color_gap(p, at, other) < least) {
            least = color_gap(p, at, other);
            label = p->labels[other];
        }
    }
    return label;
}

/* Labels spread over the pixels with less ink than `limit`, one pixel in each round. */
static void grow(const page *p, const uint8_t *links, int limit) {
    choose(p, limit);
    int32_t end = 0;
    for (int32_t at = 0; at < p->count; at++) {
        if (p->inside[at] && label_of_likest_neighbour(p, links, at)) {
            p->inside[at] = false;
            p->queue[end++] = at;
        }
    }
    for (int32_t first = 0, round_end = end; first < end; round_end = end) {
        for (int32_t i = first; i < round_end; i++) {
            p->found[i] = label_of_likest_neighbour(p, links, p->queue[i]);
        }
        for (; first < round_end; first++) {
            int32_t at = p->queue[first];
            p->labels[at] = p->found[first];
            for (unsigned side = 0; side < SIDES; side++) {
                if ((links[at] >> side) & 1U && p->inside[at + p->steps[side]]) {
                    p->inside[at + p->steps[side]] = false;
                    p->queue[end++] = at + p->steps[side];
                }
            }
        }
    }
}

bool npr_find_regions(const npr_region_images *images, int32_t *labels) {
    enum { BYTE_PLANES = 6 };
    npr_arena arena = {0};
    size_t count = (size_t)images->width * (size_t)images->height;
    uint8_t *bytes = NPR_NEW(&arena, uint8_t, BYTE_PLANES *count);
    int32_t *numbers = NPR_NEW(&arena, int32_t, 2 * count);
    if (bytes && numbers) {
        page p = {.images = images,
                  .count = (int32_t)count,
                  .steps = {-1, 1, -images->width, images->width},
                  .joined = bytes,
                  .even = bytes + count,
                  .ink = bytes + 2 * count,
                  .inside = bytes + 3 * count,
                  .cut = bytes + 4 * count,
                  .spare = bytes + 5 * count,
                  .found = numbers,
                  .queue = numbers + count};
        p.labels = labels;
        measure(&p);
        choose(&p, FAINT_INK);
        long rounds = lrint(widest_gap * fmin(images->width, images->height) / 2);
        for (long round = 0; round < rounds || !round; round++) {
            erode(&p);
        }
        label_components(&p, p.even, true);
        grow(&p, p.even, FAINT_INK);
        choose(&p, FAINT_INK);
        label_components(&p, p.even, true); /* those that are too narrow for a core */
        grow(&p, p.joined, SOLID_INK);
        choose(&p, SOLID_INK);
        label_components(&p, p.joined, false);
    }
    npr_arena_free(&arena);
    return bytes && numbers;
}
