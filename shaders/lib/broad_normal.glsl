// A pixel's smoothed normal, from the four nearest texels of the coarse normals that are on its own
// side of any discontinuity.
#include "lib/coarse_normals.glsl"
#include "lib/surface.glsl"

uniform int tap_reach;  // in pixels

// The middle of the pixel that this fragment stands for. With PIXEL_STRIDE, a pass has one
// fragment for each square of so many pixels a side.
vec2 fragment_on_page() {
#if PIXEL_STRIDE > 1
    return min(floor(gl_FragCoord.xy) * float(PIXEL_STRIDE) + 0.5, page_size - 0.5);
#else
    return gl_FragCoord.xy;
#endif
}

// With BY_TAPS there are no coarse normals, and four pixels round this one stand in for them. This
// is how the packed normal differs at one of them, times how far that is trusted, and the trust.
vec3 change_at_tap(Surface here, int x, int y) {
    const float STEEPEST = 5.0;  // the slope of depth up to which a surface counts as one
    ivec2 pixel = ivec2(fragment_on_page());
    vec4 tap = npr_surface_texel(pixel + tap_reach * ivec2(x, y));
    vec2 own = pack_normal(here.normal), change = tap.yz - own;
    bool joined = abs(tap.x - here.depth) < STEEPEST * float(tap_reach) * pixel_width(here.depth);
    return vec3(change, 1.0) * (joined ? normals_agree(own, change) : 0.0);
}

// The tensor of lib/screen_curvature.glsl, from those taps.
vec3 curvature_by_taps(Surface here) {
    vec3 falling = change_at_tap(here, 1, 1) - change_at_tap(here, -1, -1);
    vec3 rising = change_at_tap(here, 1, -1) - change_at_tap(here, -1, 1);
    vec2 own = pack_normal(here.normal), dx = falling.xy + rising.xy, dy = falling.xy - rising.xy;
    float to_angle = 2.0 / (1.0 + dot(own, own)) * npr_page_scale / float(4 * tap_reach);
    return vec3(-dx.x, dy.y, 0.5 * (dx.y - dy.x)) * to_angle;
}

vec3 broad_normal(Surface here) {
#if SMOOTHED && BY_TAPS
    vec3 sum = vec3(0.0, 0.0, 1.0) + change_at_tap(here, 1, 1) + change_at_tap(here, -1, -1) +
               change_at_tap(here, 1, -1) + change_at_tap(here, -1, 1);
    return unpack_normal(pack_normal(here.normal) + sum.xy / sum.z);
#elif SMOOTHED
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
