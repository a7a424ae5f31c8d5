// One axis of a blur of normals that stops at creases and at steps in depth.
#include "lib/common.glsl"
#include "lib/coarse_normals.glsl"
#include "lib/kernel.glsl"

out vec4 result;

void main() {
    vec4 centre = fetch(source, tap_pixel(0));
    if (centre.w == 0.0) discard;
    vec2 own = coarse_packed_normal(centre);
    vec3 sum = vec3(0.0, 0.0, 1.0);
#pragma unroll 13
    for (int i = -TAPS; i <= TAPS; i++) {
        vec4 tap = fetch(source, tap_pixel(i));
        vec2 change = coarse_packed_normal(tap) - own;
        bool joined = i != 0 && coarse_joins(centre.w, tap.w, abs(float(i * stride)));
        sum += vec3(change, 1.0) * (joined ? tap_weight(i) * normals_agree(own, change) : 0.0);
    }
    result = pack_coarse(own + sum.xy / sum.z, centre.w);
}
