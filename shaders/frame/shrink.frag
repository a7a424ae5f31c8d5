// An image made about FACTOR times smaller, by filtered taps that each average four pixels.
#include "lib/view.glsl"

uniform sampler2D image;
out vec4 result;

const int TAPS = (FACTOR + 1) / 2;  // along an axis

void main() {
    result = vec4(0.0);
#pragma unroll 1
    for (int i = 0; i < TAPS * TAPS; i++) {
        vec2 within = (vec2(i % TAPS, i / TAPS) + 0.5) / float(TAPS);
        result += on_page(image, floor(gl_FragCoord.xy) + within);
    }
    result /= float(TAPS * TAPS);
}
