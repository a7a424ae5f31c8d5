// A cell that touches a part of another style has that part's colour or outline, which would stick
// out round it. It takes the colour of the nearest cell that does not.
#include "lib/common.glsl"

uniform sampler2D picture, cells;  // the second from cell_mask.frag
uniform int cell;
out vec4 result;

void main() {
    ivec2 own = ivec2(gl_FragCoord.xy) / cell, best = ivec2(0);
    int least = 100;
    for (int i = 0; i < 25; i++) {
        ivec2 arm = ivec2(i % 5, i / 5) - 2;
        int distance = arm.x * arm.x + arm.y * arm.y;
        if (distance < least && fetch(cells, own + arm).b == 0.0) best = arm, least = distance;
    }
    result = fetch(picture, ivec2(gl_FragCoord.xy) + cell * best);
}
