// A photograph's colour, and in alpha how rough it is: how fast its brightness changes nearby.
#include "lib/common.glsl"

uniform sampler2D image;
out vec4 result;

// What is transparent counts as paper.
vec3 shown(vec4 texel) { return mix(vec3(1.0), texel.rgb, texel.a); }

// Halfway between two of the pixel's neighbours.
float grey_between(ivec2 a, ivec2 b) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    return luminance(shown(mix(fetch(image, pixel + a), fetch(image, pixel + b), 0.5)));
}

void main() {
    const float GAIN = 2.0;  // The square root keeps one strong edge from passing for texture.
    vec3 own = shown(fetch(image, ivec2(gl_FragCoord.xy)));
    vec4 corners =
        vec4(grey_between(ivec2(-1, -1), ivec2(-1, 0)), grey_between(ivec2(0, -1), ivec2(1, -1)),
             grey_between(ivec2(1, 0), ivec2(1, 1)), grey_between(ivec2(-1, 1), ivec2(0, 1)));
    result = vec4(own, sqrt(GAIN * dot(abs(corners - luminance(own)), vec4(0.25))));
}
