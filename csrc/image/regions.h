/* Labels each area of one flat colour that line art encloses. */
#ifndef NPR_IMAGE_REGIONS_H
#define NPR_IMAGE_REGIONS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int32_t width, height;
    const uint8_t *lines, *color; /* RGB; the lines are dark on white */
    const uint8_t *mask;
    const int32_t *ids;
    const float *depth;
} npr_region_images;

/* `labels` starts zeroed. They count from 1, and lines and the background keep 0. Fails only for
 * want of memory. */
bool npr_find_regions(const npr_region_images *images, int32_t *labels);

#endif
