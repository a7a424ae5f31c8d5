// The share of a cell of pixels that lies on the dark side of a colour edge.
#include "effects/inking/response.glsl"
#include "lib/common.glsl"

uniform sampler2D across;
uniform float cell, threshold;
out float result;

void main() {
    const int SIDE = 6;  // taps along each side of the cell
    result = 0.0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        vec2 at = (floor(gl_FragCoord.xy) + (vec2(i % SIDE, i / SIDE) + 0.5) / float(SIDE)) * cell;
        bool dark = unpack_response(fetch(across, ivec2(at)).r) > threshold;
        result += float(dark) / float(SIDE * SIDE);
    }
}
