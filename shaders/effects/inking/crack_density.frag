// For a fast frame: how many lines cross each cell in each direction, over MOST_LINES.
#include "effects/inking/crowds.glsl"

uniform sampler2D cracks;
out vec4 result;

void main() {
    const int TAPS = CROWD_CELL / 2;  // along an axis. Each is the mean of four texels.
    vec2 first = floor(gl_FragCoord.xy) * float(CROWD_CELL) + 1.0, sum = vec2(0.0);
    vec2 texel = 1.0 / vec2(textureSize(cracks, 0));
#pragma unroll 9
    for (int i = 0; i < TAPS * TAPS; i++) {
        sum += textureLod(cracks, (first + 2.0 * vec2(i % TAPS, i / TAPS)) * texel, 0.0).rg;
    }
    result = vec4(2.0 * sum / float(TAPS) / MOST_LINES, 0.0, 0.0);
}
