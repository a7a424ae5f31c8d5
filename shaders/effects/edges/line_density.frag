// The length of line for each unit of area in a cell of pixels, in reference pixels.
#include "lib/common.glsl"

uniform sampler2D edgels;
uniform int cell;
uniform float edgel_length;
out float result;

void main() {
    float count = 0.0;
    for (int y = 0; y < cell; y++) {
        for (int x = 0; x < cell; x++) {
            count += float(fetch(edgels, ivec2(gl_FragCoord.xy) * cell + ivec2(x, y)).z > 0.0);
        }
    }
    result = count * edgel_length / float(cell * cell);
}
