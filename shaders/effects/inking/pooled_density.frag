// For each tile, red is how many lines cross the square of CROWD_CELLS cells a side round it, over
// MOST_LINES. A lone line counts the same wherever it lies. Green is the same with hairlines
// counted in full. Alpha is 1 if a line may reach it.
#include "effects/inking/crowds.glsl"

uniform sampler2D cells;  // from crack_density.frag
out vec4 result;

// Each tap is the mean of four cells.
vec4 tap(vec2 offset) {
    vec2 corner = gl_FragCoord.xy + 0.5 + offset;
    return textureLod(cells, corner / vec2(textureSize(cells, 0)), 0.0);
}

void main() {
    const int COUNT = (CROWD_CELLS + 1) / 2;  // of taps along an axis
    // A side of three is made of four cells, of which the outer two count half.
    const float SPACING = CROWD_CELLS == 3 ? 5.0 / 3.0 : 2.0;
    vec3 mean = vec3(0.0);
#pragma unroll 9
    for (int i = 0; i < COUNT * COUNT; i++) {
        mean += tap(SPACING * (vec2(i % COUNT, i / COUNT) - 0.5 * float(COUNT - 1))).rga;
    }
    mean /= float(COUNT * COUNT);
    // With four taps, spread_cracks.frag looks one texel further left and up than these cells go.
    float near = tap(vec2(0.0)).b;
    if (TAPS == 4) near += tap(vec2(-1.0, 0.0)).b + tap(vec2(0.0, -1.0)).b + tap(vec2(-1.0)).b;
    result = vec4(CROWD_SIDE / MOST_LINES * vec2(length(mean.xy), mean.z), 0.0, near > 0.0);
}
