// One axis of a bilateral filter. Alpha is kept, and transparent pixels lend no colour.
#include "lib/common.glsl"
#include "lib/kernel.glsl"

uniform float spread;
out vec4 result;

// Tukey's biweight stands in for a Gaussian. It ends at a change of two spreads in every channel.
float color_likeness(vec3 change) {
    const float SQUARED_CUTOFF = 12.0;
    return square(saturate(1.0 - dot(change, change) / (SQUARED_CUTOFF * spread * spread)));
}

void main() {
    vec4 centre = fetch(source, tap_pixel(0));
    vec4 sum = vec4(centre.rgb, 1.0) * 1e-4;
#pragma unroll 13
    for (int i = -TAPS; i <= TAPS; i++) {
        vec4 tap = fetch(source, tap_pixel(i));
        float alike = color_likeness(tap.rgb - centre.rgb);
        sum += vec4(tap.rgb, 1.0) * (tap_weight(i) * alike * tap.a);
    }
    result = vec4(sum.rgb / sum.a, centre.a);
}
