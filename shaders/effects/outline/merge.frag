// Averages outlines that were drawn on the fine grid, and lays them over any others.
#include "lib/common.glsl"

uniform sampler2D fine, below;
out vec4 result;

// A tent filter over the nine samples of this pixel, from four filtered taps.
vec4 mean_of_samples() {
    vec2 at = gl_FragCoord.xy * 2.0 + 0.5;
    return 0.25 * (lookup(fine, at - 0.5) + lookup(fine, at + 0.5) +
                   lookup(fine, at + vec2(0.5, -0.5)) + lookup(fine, at + vec2(-0.5, 0.5)));
}

void main() {
    result = FINE == 0 ? fetch(fine, ivec2(gl_FragCoord.xy)) : mean_of_samples();
    result += fetch(below, ivec2(gl_FragCoord.xy)) * (1.0 - result.a);
}
