/* A texture with mip levels, sampled as OpenGL samples one. */
#ifndef NPR_IMAGE_TEXTURE_H
#define NPR_IMAGE_TEXTURE_H

#include "simd.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { NPR_WRAP_CLAMP, NPR_WRAP_REPEAT, NPR_WRAP_MIRROR } npr_wrap;
enum { NPR_MOST_LEVELS = 32, NPR_SRGB_STEPS = 8191 };

typedef struct {
    struct npr_level {
        const uint8_t *texels; /* RGBA */
        int width, height;
        const float *decoding; /* from a colour byte to its value */
    } levels[NPR_MOST_LEVELS];
    int level_count;
    npr_wrap wrap[2];
    bool nearest;       /* magnified texels are squares */
    float matrix[2][3]; /* from a mesh's (u, v, 1) to its own, with v running up */
} npr_texture;

/* Fills the tables for sRGB. Call it once, before anything else here. */
void npr_texture_prepare(void);

/* What a texture's bytes stand for. The colours of a CUTOUT count only where it is opaque. */
typedef enum { NPR_TEXELS_SRGB, NPR_TEXELS_CUTOUT, NPR_TEXELS_LINEAR } npr_texel_kind;

/* Points the levels into `texels`, where they lie end to end. Returns how many texels they take. */
size_t npr_texture_lay_out(npr_texture *texture, const uint8_t *texels, int width, int height,
                           npr_texel_kind kind);
/* Computes every level from the first, which `texels` starts with. */
void npr_texture_reduce(uint8_t *texels, int width, int height, npr_texel_kind kind);

/* Trilinear, in linear light. `footprint` is a sample's squared width in texels. */
float4 npr_texture_sample(const npr_texture *texture, float u, float v, float footprint);

/* The level for each footprint, to within 0.001. The library's logarithm is several times slower.
 */
NPR_INLINE float4 npr_detail_of(float4 footprints) {
    int4 bits = (int4)float4_max(footprints, (float4){0} + 1);
    float4 part = __builtin_convertvector(bits & 0x7FFFFF, float4) * 0x1p-23F;
    float4 curve = part * (1 - part) * (0.4230F - 0.1563F * part);
    return 0.5F * (__builtin_convertvector((bits >> 23) - 127, float4) + part + curve);
}

extern uint8_t npr_srgb_table[NPR_SRGB_STEPS + 1];

static inline uint8_t npr_to_srgb(float linear) {
    return npr_srgb_table[linear > 0
                              ? linear < 1 ? (int)(linear * NPR_SRGB_STEPS + 0.5F) : NPR_SRGB_STEPS
                              : 0];
}

#endif
