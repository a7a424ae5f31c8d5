// What mix.frag gives far from a plan's parts.
#include "lib/common.glsl"

uniform sampler2D below, below_lines;
layout(location = 0) out vec4 mixed;
layout(location = 1) out vec4 all_lines;

void main() {
    mixed = fetch(below, ivec2(gl_FragCoord.xy));
    all_lines = fetch(below_lines, ivec2(gl_FragCoord.xy));
}
