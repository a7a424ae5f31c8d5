// How much of a pixel the lines cover.
#include "lib/common.glsl"
#include "lib/line_distance.glsl"

uniform sampler2D line_rows;

float line_cover(ivec2 pixel) {
    vec4 seed = nearest_seed(line_rows, pixel, ivec2(0, 1));
    float gap = distance_to_piece(seed);
#if ANTIALIAS
    return saturate(seed.z - gap + 0.5) - saturate(-seed.z - gap + 0.5);
#else
    return float(seed.z > 0.15 && gap < max(seed.z, 0.52));  // any thinner and it would break up
#endif
}

// The cover of the region where a smooth field is positive.
float field_cover(sampler2D field, ivec2 pixel) {
    float here = fetch(field, pixel).r;
#if ANTIALIAS
    vec2 slope = vec2(fetch(field, pixel + ivec2(1, 0)).r - fetch(field, pixel - ivec2(1, 0)).r,
                      fetch(field, pixel + ivec2(0, 1)).r - fetch(field, pixel - ivec2(0, 1)).r);
    return saturate(0.5 + here / max(0.5 * length(slope), 0.008));
#else
    return float(here > 0.0);
#endif
}
