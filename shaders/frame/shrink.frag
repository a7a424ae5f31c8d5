// An image made about FACTOR times smaller, by filtered taps that each average four pixels.
#include "lib/exact_lookup.glsl"
#include "lib/view.glsl"

uniform sampler2D image;
out vec4 result;

const int TAPS = (FACTOR + 1) / 2;  // along an axis

void main() {
    vec2 scale = vec2(textureSize(image, 0)) / page_size;
    result = vec4(0.0);
#pragma unroll 1
    for (int i = 0; i < TAPS * TAPS; i++) {
        vec2 within = (vec2(i % TAPS, i / TAPS) + 0.5) / float(TAPS);
        result += exact_lookup(image, (floor(gl_FragCoord.xy) + within) * scale);
    }
    result /= float(TAPS * TAPS);
}
