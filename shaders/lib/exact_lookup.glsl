// A filtered value at a position in texels, which is the same on every driver. Some round their own
// filtering of 8-bit texels down, by up to two levels. That is too much for a pass whose result
// decides where a line or a brush stroke goes.
#include "lib/common.glsl"

vec4 exact_lookup(sampler2D image, vec2 at) {
    vec2 corner = floor(at - 0.5), share = at - 0.5 - corner;
    ivec2 first = ivec2(corner);
    return mix(mix(fetch(image, first), fetch(image, first + ivec2(1, 0)), share.x),
               mix(fetch(image, first + ivec2(0, 1)), fetch(image, first + 1), share.x), share.y);
}
