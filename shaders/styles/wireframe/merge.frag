// A triangle draws only its own half of each line; the outline makes up the missing halves.
#include "lib/common.glsl"

uniform sampler2D front, behind, outline;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = max(fetch(front, pixel), max(fetch(behind, pixel), fetch(outline, pixel)));
}
