// One axis of a Gaussian blur.
#include "lib/common.glsl"
#include "lib/kernel.glsl"

out vec4 result;

void main() {
    vec4 sum = vec4(0.0);
    float total = 0.0;
#pragma unroll 13
    for (int i = -TAPS; i <= TAPS; i++) {
        sum += tap_weight(i) * fetch(source, tap_pixel(i));
        total += tap_weight(i);
    }
    result = sum / total;
}
