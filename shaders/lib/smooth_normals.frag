// One axis of a blur of (normal, depth) that stops at creases and at steps in depth.
#include "lib/common.glsl"
#include "lib/kernel.glsl"
#include "lib/view.glsl"

out vec4 result;

void main() {
    vec4 centre = fetch(source, tap_pixel(0));
    result = centre;
    if (centre.w == 0.0) return;
    vec3 sum = centre.xyz;
    float step_limit = 4.0 * pixel_width(centre.w) * float(stride);
    for (int i = -TAPS; i <= TAPS; i++) {
        if (i == 0) continue;
        vec4 tap = fetch(source, tap_pixel(i));
        bool joined = tap.w > 0.0 && abs(tap.w - centre.w) < step_limit * abs(float(i));
        float alike = ramp(0.72, 0.92, dot(tap.xyz, centre.xyz));
        sum += tap.xyz * (joined ? tap_weight(i) * alike : 0.0);
    }
    result.xyz = normalize(sum);
}
