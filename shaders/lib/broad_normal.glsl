// A pixel's smoothed normal, from the four nearest texels of the form that are on its own side of
// any edge.
#include "lib/form.glsl"
#include "lib/surface.glsl"

vec3 broad_normal(Surface here) {
#if SMOOTHED
    vec2 own = pack_normal(here.normal), at = gl_FragCoord.xy / float(form_cell) - 0.5, f = fract(at);
    float code = form_depth_code(here.depth);
    vec3 sum = vec3(0.0, 0.0, 1e-3);
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec2 corner = vec2(i % 2, i / 2), weights = mix(1.0 - f, f, corner);
        vec4 tap = fetch(form, ivec2(floor(at) + corner));
        vec2 change = form_packed_normal(tap) - own;
        float trust = form_joins(code, tap.w, 1.5) ? normals_agree(own, change) : 0.0;
        sum += vec3(change, 1.0) * (trust * weights.x * weights.y);
    }
    return unpack_normal(own + sum.xy / sum.z);
#else
    return here.normal;
#endif
}
