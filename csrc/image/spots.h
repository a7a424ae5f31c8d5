/* An inker fills in small dark things on a light ground, such as pupils and lettering. Each is
 * filled evenly all over: the corner of a broad dark area is no spot. */
#ifndef NPR_IMAGE_SPOTS_H
#define NPR_IMAGE_SPOTS_H

#include <stdbool.h>
#include <stdint.h>

/* A texel's bytes are 255 if it is dark and otherwise 0, how light a ground it is, and how surely
 * dark it is. In each connected dark area the first becomes how far that is filled. The fill fades
 * as the area grows past `widest`, shrinks to a speck or a sliver beside that, pales, or loses the
 * light ground round it. Fails only for want of memory. */
bool npr_keep_spots(uint8_t *texels, int width, int height, float widest);

#endif
