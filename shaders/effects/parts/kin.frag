// One texel of each CELL of an image, unless it is near a part of another style, and its weight.
#include "effects/parts/kin.glsl"

layout(location = 0) out vec4 kept;
layout(location = 1) out vec4 weight;

void main() {
    ivec2 texel = CELL * ivec2(gl_FragCoord.xy);
    weight = vec4(is_clear(texel));
    kept = weight * fetch(image, texel);
}
