/* Finds a pair of eyes on a face, in a small image with depth. */
#ifndef NPR_IMAGE_EYES_H
#define NPR_IMAGE_EYES_H

#include <stdbool.h>
#include <stdint.h>

/* Whether human skin, from the palest to the darkest, could have this sRGB colour. So could wood
 * and clay: this only rules colours out. */
bool npr_may_be_skin(const uint8_t *rgb);

typedef struct {
    float score;   /* 0 for no face, rising smoothly to 1 for a clear one */
    float x, y;    /* the point between the eyes, in pixels from the top left corner */
    float spacing; /* from one eye to the other */
} npr_eyes;

/* The likeliest pair: two dark spots side by side, with even skin between and below them, on a
 * rounded thing of a head's width. `depth` is in pixel widths, and is not finite where there is no
 * surface. Fails only for want of memory. */
bool npr_find_eyes(const uint8_t *rgb, const float *depth, int width, int height, npr_eyes *best);

#endif
