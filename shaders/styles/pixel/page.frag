// A sprite's cells on the page, each as a square. LAYER is 0 for the picture, and 1 for its lines.
#include "lib/common.glsl"

uniform sampler2D cells;
uniform int cell;    // pixels to a side
uniform vec3 paper;  // It is not used if the cells are IN_PALETTE, as those have it already.
out vec4 result;

void main() {
    vec4 own = fetch(cells, ivec2((floor(gl_FragCoord.xy) + 0.5) / float(cell)));
    vec3 color = own.a > 0.0 || IN_PALETTE == 1 ? own.rgb : paper;
    result = LAYER == 0 ? vec4(color, own.a > 0.0 || IS_OPAQUE == 1) : vec4(vec3(own.a < 1.0), 1.0);
    if (IS_OVERHANG == 1) result.a = float(own.a == 1.0);
}
