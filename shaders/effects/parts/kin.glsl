#include "lib/parts.glsl"
#include "lib/surface.glsl"

uniform sampler2D image;  // of the page, at any size

vec2 page_of(ivec2 texel) { return (vec2(texel) + 0.5) * page_size / vec2(textureSize(image, 0)); }

// Whether no part of another style is at this texel of the image, or beside it.
bool is_clear(ivec2 texel) {
    bool clear = true;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec2 at = page_of(texel + 2 * ivec2(i & 1, i >> 1) - 1);
        clear = clear && part_of(npr_surface_texel(ivec2(at)).w).is_kin;
    }
    return clear;
}
