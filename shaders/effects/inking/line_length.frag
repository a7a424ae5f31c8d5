// The length of line for each unit of area in a cell of pixels, in reference pixels.
#include "lib/common.glsl"

uniform sampler2D cracks;
uniform int cell;
uniform float crack_length;
out float result;

void main() {
    float count = 0.0;
#pragma unroll 0
    for (int y = 0; y < cell; y++) {
#pragma unroll 0
        for (int x = 0; x < cell; x++) {
            vec4 widths = fetch(cracks, ivec2(gl_FragCoord.xy) * cell + ivec2(x, y));
            count += dot(sign(widths), vec4(1.0));
        }
    }
    result = count * crack_length / float(cell * cell);
}
