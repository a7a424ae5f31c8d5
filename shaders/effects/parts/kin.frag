// An image with all that is near a part of another style cleared, and the weight of what is left.
#include "lib/parts.glsl"
#include "lib/surface.glsl"

uniform sampler2D image;
layout(location = 0) out vec4 kept;
layout(location = 1) out vec4 weight;

void main() {
    vec2 scale = page_size / vec2(textureSize(image, 0));
    bool is_clear = true;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec2 at = (gl_FragCoord.xy + vec2(2 * ivec2(i & 1, i >> 1) - 1)) * scale;
        is_clear = is_clear && part_of(npr_surface_texel(ivec2(at)).w).is_kin;
    }
    weight = vec4(is_clear);
    kept = weight * fetch(image, ivec2(gl_FragCoord.xy));
}
