// A smooth field that is positive where there is ink. A byte holds -1..3, and 0 is far from ink.
#include "lib/common.glsl"

float pack_field(float value) { return 0.25 * value + 0.25; }

// How much of a pixel is inked.
float field_cover(sampler2D field, ivec2 pixel) {
    float here = fetch(field, pixel).r - pack_field(0.0);
#if ANTIALIAS
    vec2 slope = vec2(fetch(field, pixel + ivec2(1, 0)).r - fetch(field, pixel - ivec2(1, 0)).r,
                      fetch(field, pixel + ivec2(0, 1)).r - fetch(field, pixel - ivec2(0, 1)).r);
    return saturate(0.5 + here / clamp(0.5 * length(slope), 0.02, 0.5));
#else
    return float(here > 0.0);
#endif
}
