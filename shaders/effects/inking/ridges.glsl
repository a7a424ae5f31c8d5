// For a fast frame, the lines of edgels as soft ridges. A texel is a structure tensor, whose trace
// is the ridge's height: at its top, the square root of the chance that a boundary lies there.
#include "lib/common.glsl"
#include "lib/flow.glsl"

uniform sampler2D ridges;

// The tensor (xx, yy, xy) is stored as three numbers that are never negative.
vec4 pack_ridge(vec3 tensor) { return vec4(tensor.xy, 0.5 * (tensor.x + tensor.y) + tensor.z, 0); }

// The driver filters these taps.
vec3 ridge_at(vec2 offset) {
    vec2 place = (gl_FragCoord.xy + offset) * (1.0 / vec2(textureSize(ridges, 0)));
    vec4 texel = textureLod(ridges, place, 0.0);
    return vec3(texel.xy, texel.z - 0.5 * (texel.x + texel.y));
}

float height_of(vec3 tensor) { return tensor.x + tensor.y; }
