/* Takes the noise out of footage, over time.
 *
 * Where nothing moves, a pixel is the mean of its last frames, and once that has settled it is held
 * exactly. A style draws the same from the same pixels, so its lines and tone do not boil. Where
 * something moves, the mean starts again from the new frame, so nothing leaves a trail. */
#ifndef NPR_IMAGE_STEADYING_H
#define NPR_IMAGE_STEADYING_H

#include <stdbool.h>
#include <stddef.h>

enum { NPR_STEADY_BLOCK = 4, NPR_STEADY_CHANNELS = 4 }; /* a block's side; the most channels */

/* The state of one shot. Its images are in levels of about 0..255. */
typedef struct {
    size_t width, height, channels;
    float *mean, *shown;
    float *ages;  /* the frames in each block's mean */
    double noise; /* its deviation; negative before the second frame */
} npr_shot;

/* Brings the shot up to date with one more image. Fails only for want of memory. */
bool npr_steady(npr_shot *shot, const float *image);

#endif
