#include "image/spots.h"

#include <math.h>
#include <stdlib.h>

enum { VALUE, GROUND, SURENESS, BYTES = 4 };   /* a texel's bytes */
enum { NOT_DARK, MEASURED, DARK = UINT8_MAX }; /* the values of the first */

static const float least_side = 0.05F;   /* of `widest`: the side of a square of a spot's area */
static const float least_width = 0.017F; /* of `widest`: its mean width */
static const float ground_reach = 0.03F; /* of `widest`: how far out the ground is looked at */
static const float least_light = 0.6F;   /* the share of its border that has light ground */
static const float fading = 0.15F; /* the share of each limit, to either side, that it fades over */
static const float full_sureness = 0.8F; /* its mean, since the rim of any spot is paler */

typedef struct {
    uint8_t *texels;
    int width, height, reach;
    int32_t *area; /* the texels of the dark area in hand */
} sheet;

typedef struct {
    int count, border;
    float light, sureness; /* summed along its border, and over its area */
    int low[2], high[2];
} extent;

static uint8_t *texel_at(const sheet *s, int x, int y) {
    bool is_inside = x >= 0 && y >= 0 && x < s->width && y < s->height;
    return is_inside ? s->texels + BYTES * ((size_t)y * (size_t)s->width + (size_t)x) : NULL;
}

/* Marks the dark area that holds the texel `first` as MEASURED, and measures it. */
static extent flood(const sheet *s, int32_t first) {
    static const int arms[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    extent e = {.count = 1, .low = {s->width, s->height}};
    s->area[0] = first;
    s->texels[BYTES * (size_t)first] = MEASURED;
    for (int i = 0; i < e.count; i++) {
        int at[2] = {s->area[i] % s->width, s->area[i] / s->width};
        e.sureness += (float)s->texels[BYTES * (size_t)s->area[i] + SURENESS] / UINT8_MAX;
        for (int k = 0; k < 2; k++) {
            e.low[k] = at[k] < e.low[k] ? at[k] : e.low[k];
            e.high[k] = at[k] > e.high[k] ? at[k] : e.high[k];
        }
        for (int k = 0; k < 4; k++) {
            uint8_t *next = texel_at(s, at[0] + arms[k][0], at[1] + arms[k][1]);
            if (next && next[VALUE] == DARK) {
                next[VALUE] = MEASURED;
                s->area[e.count++] = s->area[i] + arms[k][0] + arms[k][1] * s->width;
            } else if (!next || next[VALUE] == NOT_DARK) {
                const uint8_t *ground =
                    texel_at(s, at[0] + arms[k][0] * s->reach, at[1] + arms[k][1] * s->reach);
                e.border++;
                e.light += ground ? (float)ground[GROUND] / UINT8_MAX : 0;
            }
        }
    }
    return e;
}

/* 0 when a measure is well below its limit, and 1 when it is well above. */
static float above(float measure, float limit) {
    return fminf(fmaxf(0.5F + (measure / limit - 1) / (2 * fading), 0), 1);
}

static float fill_of(extent e, float widest) {
    float area = (float)e.count;
    float border = (float)e.border;
    float across = fmaxf((float)(e.high[0] - e.low[0]), (float)(e.high[1] - e.low[1]));
    return (1 - above(across, widest)) * above(sqrtf(area), least_side * widest) *
           above(2 * area / border, least_width * widest) * above(e.light / border, least_light) *
           fminf(e.sureness / area / full_sureness, 1);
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
            uint8_t fill = (uint8_t)lroundf(UINT8_MAX * fill_of(e, widest));
            for (int k = 0; k < e.count; k++) {
                texels[BYTES * (size_t)s.area[k] + SURENESS] = fill;
            }
        }
    }
    for (uint8_t *texel = texels; texel < texels + BYTES * count; texel += BYTES) {
        texel[VALUE] = texel[VALUE] == MEASURED ? texel[SURENESS] : 0;
    }
    free(s.area);
    return true;
}
