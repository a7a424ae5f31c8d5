/* An inker fills in small dark things on a light ground, such as pupils and lettering. Each is
 * filled whole or not at all: the corner of a broad dark area is no spot. */
#ifndef NPR_IMAGE_SPOTS_H
#define NPR_IMAGE_SPOTS_H

#include <stdbool.h>
#include <stdint.h>

/* A texel's first byte is 0 where it is dark, and its second is 255 where it is light. The first
 * becomes 255 in each connected dark area that is wider or taller than `widest`, is a mere speck or
 * sliver beside that, or has too little light ground round it. Fails only for want of memory. */
bool npr_keep_spots(uint8_t *texels, int width, int height, float widest);

#endif
