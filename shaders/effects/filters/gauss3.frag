// Grey, under the 3x3 Gaussian with sigma 1.
#include "lib/common.glsl"

uniform sampler2D image;
out float result;

void main() {
    const vec2 WEIGHTS = vec2(0.451863, 0.274069);  // of the centre and of each side
    result = 0.0;
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        ivec2 at = ivec2(i % 3 - 1, i / 3 - 1);
        float grey = luminance(fetch(image, ivec2(gl_FragCoord.xy) + at).rgb);
        result += WEIGHTS[abs(at.x)] * WEIGHTS[abs(at.y)] * grey;
    }
}
