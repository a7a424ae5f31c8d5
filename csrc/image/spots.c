#include "image/spots.h"

#include <stdlib.h>

enum { VALUE, GROUND, BYTES = 4 };         /* a texel's bytes */
enum { DARK, KEPT, NOT_DARK = UINT8_MAX }; /* the values of the first */

static const float least_side = 0.06F;   /* of `widest`: the side of a square of a spot's area */
static const float least_width = 0.02F;  /* of `widest`: its mean width */
static const float ground_reach = 0.03F; /* of `widest`: how far out the ground is looked at */
static const float least_light = 0.6F;   /* the share of its border that has light ground */

typedef struct {
    uint8_t *texels;
    int width, height, reach;
    int32_t *area; /* the texels of the dark area in hand */
} sheet;

typedef struct {
    int count, border, light_border;
    int low[2], high[2];
} extent;

static uint8_t *texel_at(const sheet *s, int x, int y) {
    bool is_inside = x >= 0 && y >= 0 && x < s->width && y < s->height;
    return is_inside ? s->texels + BYTES * ((size_t)y * (size_t)s->width + (size_t)x) : NULL;
}

/* Marks the dark area that holds the texel `first` as KEPT, and measures it. */
static extent flood(const sheet *s, int32_t first) {
    static const int arms[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    extent e = {.count = 1, .low = {s->width, s->height}};
    s->area[0] = first;
    s->texels[BYTES * (size_t)first] = KEPT;
    for (int i = 0; i < e.count; i++) {
        int at[2] = {s->area[i] % s->width, s->area[i] / s->width};
        for (int k = 0; k < 2; k++) {
            e.low[k] = at[k] < e.low[k] ? at[k] : e.low[k];
            e.high[k] = at[k] > e.high[k] ? at[k] : e.high[k];
        }
        for (int k = 0; k < 4; k++) {
            uint8_t *next = texel_at(s, at[0] + arms[k][0], at[1] + arms[k][1]);
            if (next && next[VALUE] == DARK) {
                next[VALUE] = KEPT;
                s->area[e.count++] = s->area[i] + arms[k][0] + arms[k][1] * s->width;
            } else if (!next || next[VALUE] == NOT_DARK) {
                const uint8_t *ground =
                    texel_at(s, at[0] + arms[k][0] * s->reach, at[1] + arms[k][1] * s->reach);
                e.border++;
                e.light_border += ground && ground[GROUND];
            }
        }
    }
    return e;
}

static bool is_spot(extent e, float widest) {
    float area = (float)e.count;
    return (float)(e.high[0] - e.low[0]) < widest && (float)(e.high[1] - e.low[1]) < widest &&
           area >= least_side * widest * least_side * widest &&
           2 * area >= least_width * widest * (float)e.border &&
           (float)e.light_border >= least_light * (float)e.border;
}

bool npr_keep_spots(uint8_t *texels, int width, int height, float widest) {
    size_t count = (size_t)width * (size_t)height;
    sheet s = {texels, width, height, 2 + (int)(ground_reach * widest), NULL};
    s.area = malloc(sizeof *s.area * (count + 1));
    if (!s.area) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (texels[BYTES * i] == DARK) {
            extent e = flood(&s, (int32_t)i);
            for (int k = is_spot(e, widest) ? e.count : 0; k < e.count; k++) {
                texels[BYTES * (size_t)s.area[k]] = NOT_DARK;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        texels[BYTES * i] = texels[BYTES * i] == KEPT ? DARK : NOT_DARK;
    }
    free(s.area);
    return true;
}
