// One axis of a blur of normals that stops at creases and at steps in depth.
#include "lib/common.glsl"
#include "lib/form.glsl"
#include "lib/kernel.glsl"

uniform float unit;
out vec4 result;

void main() {
    vec4 centre = fetch(source, tap_pixel(0));
    if (centre.w == 0.0) discard;
    vec2 own = form_packed_normal(centre);
    float to_angle = 4.0 / square(1.0 + dot(own, own));  // squared, as the projection stretches
    vec3 sum = vec3(0.0, 0.0, 1.0);
    for (int i = -TAPS; i <= TAPS; i++) {
        if (i == 0) continue;
        vec4 tap = fetch(source, tap_pixel(i));
        vec2 change = form_packed_normal(tap) - own;
        float alike = ramp(0.5, 0.15, dot(change, change) * to_angle);
        bool joined = form_joins(centre, tap, 3.0 * abs(float(i * stride)) / unit);
        sum += vec3(change, 1.0) * (joined ? tap_weight(i) * alike : 0.0);
    }
    result = pack_form(own + sum.xy / sum.z, centre.w);
}
