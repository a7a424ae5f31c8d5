/* An artist cuts screen tone to whole shapes, and leaves out those too small for its dots. */
#ifndef NPR_IMAGE_SMALL_REGIONS_H
#define NPR_IMAGE_SMALL_REGIONS_H

#include <stdbool.h>
#include <stdint.h>

/* A region is a connected area of one tone that no line crosses. Each that is too small or too
 * narrow for a screen of this `pitch` takes the tone beside it, or else goes white or black.
 *
 * A texel's bytes are grey, hatch angle, tag and cover, and the tags are in lib/layout.glsl.
 * Afterwards the third byte is 255 where the grey is black. Fails only for want of memory. */
bool npr_merge_small_regions(uint8_t *texels, int width, int height, float pitch);

#endif
