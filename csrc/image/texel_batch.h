/* Samples textures at many points at once, and blends their bytes as they are stored. That is right
 * for linear values, such as a normal map's. It is also right for sRGB where the texels are nearly
 * alike, as they are in most of a texture. */
#ifndef NPR_IMAGE_TEXEL_BATCH_H
#define NPR_IMAGE_TEXEL_BATCH_H

#include "image/texture.h"

enum { NPR_BATCH = 128 };                /* points */
enum { NPR_BATCH_ROOM = NPR_BATCH + 8 }; /* as they are worked out eight at a time */

/* The caller zeroes it once. Each point's result depends on that point alone. */
typedef struct {
    int count;
    const npr_texture *textures[NPR_BATCH_ROOM];
    /* As for npr_texture_sample. */
    float u[NPR_BATCH_ROOM], v[NPR_BATCH_ROOM], footprints[NPR_BATCH_ROOM];

    float channels[3][NPR_BATCH_ROOM]; /* trilinear, from 0 to 255 */
    int32_t is_even[NPR_BATCH_ROOM];   /* all bits are set if the texels were nearly alike */
} npr_texel_batch;

void npr_sample_batch(npr_texel_batch *batch);

#endif
