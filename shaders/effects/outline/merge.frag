// Averages outlines that were drawn on the fine grid, and lays them over any others.
#include "lib/common.glsl"

uniform sampler2D fine, below;
out vec4 result;

void main() {
    vec2 at = gl_FragCoord.xy * 2.0 + 0.5;
    result = FINE == 0 ? fetch(fine, ivec2(gl_FragCoord.xy))
                       : 0.25 * (lookup(fine, at - 0.5) + lookup(fine, at + 0.5) + lookup(fine, at + vec2(0.5, -0.5)) + lookup(fine, at + vec2(-0.5, 0.5)));
    result += fetch(below, ivec2(gl_FragCoord.xy)) * (1.0 - result.a);
}
