// The share of a cell of pixels that lies on the dark side of a colour edge.
#include "lib/common.glsl"

uniform sampler2D across;
uniform float cell, threshold;
out float result;

void main() {
    result = 0.0;
    for (int i = 0; i < 36; i++) {
        vec2 at = (floor(gl_FragCoord.xy) + (vec2(i % 6, i / 6) + 0.5) / 6.0) * cell;
        result += float(0.25 * (fetch(across, ivec2(at)).r - 0.5) > threshold) / 36.0;
    }
}
