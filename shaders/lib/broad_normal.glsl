// A pixel's smoothed normal, from the four nearest texels of the coarse normals that are on its own
// side of any discontinuity.
#include "lib/coarse_normals.glsl"
#include "lib/surface.glsl"

vec3 broad_normal(Surface here) {
#if SMOOTHED
    const float OWN_WEIGHT = 1e-3;   // leaves the pixel its own normal if no texel is trusted
    const float TAP_DISTANCE = 1.5;  // in texels: no tap is further away
    vec2 own = pack_normal(here.normal);
    vec2 at = gl_FragCoord.xy / float(coarse_cell) - 0.5, part = fract(at);
    float code = coarse_depth_code(here.depth);
    vec3 sum = vec3(0.0, 0.0, OWN_WEIGHT);
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec2 corner = vec2(i % 2, i / 2), weights = mix(1.0 - part, part, corner);
        vec4 tap = fetch(coarse_normals, ivec2(floor(at) + corner));
        vec2 change = coarse_packed_normal(tap) - own;
        float trust = coarse_joins(code, tap.w, TAP_DISTANCE) ? normals_agree(own, change) : 0.0;
        sum += vec3(change, 1.0) * (trust * weights.x * weights.y);
    }
    return unpack_normal(own + sum.xy / sum.z);
#else
    return here.normal;
#endif
}
