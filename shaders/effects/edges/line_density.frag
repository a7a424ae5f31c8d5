// The length of line for each unit of area in a cell of pixels, in reference pixels.
#include "lib/common.glsl"

uniform sampler2D seeds;
uniform int cell;
uniform float seed_length;
out float result;

void main() {
    float count = 0.0;
    for (int y = 0; y < cell; y++) {
        for (int x = 0; x < cell; x++) {
            count += float(fetch(seeds, ivec2(gl_FragCoord.xy) * cell + ivec2(x, y)).z > 0.0);
        }
    }
    result = count * seed_length / float(cell * cell);
}
