// A smooth field that is positive where there is ink. A byte holds -1..3, and 0 is far from ink.
// It may be coarser than the page; its edge is still one pixel wide.
#include "lib/common.glsl"
#include "lib/view.glsl"

float pack_field(float value) { return 0.25 * value + 0.25; }

// How much of a pixel is inked. Call it before any discard, as it needs its neighbours.
float field_cover(sampler2D field, vec2 page) {
    float here = textureLod(field, page / page_size, 0.0).r - pack_field(0.0);
#if ANTIALIAS
    const float LEAST_SLOPE = 0.02;  // for a reference pixel; bytes cannot show a gentler one well
    const float MOST_SLOPE = 0.5;    // for a pixel; a jump in the field would blur the edge
    float slope = clamp(length(vec2(dFdx(here), dFdy(here))), LEAST_SLOPE / unit, MOST_SLOPE);
    return saturate(0.5 + here / slope);
#else
    return float(here > 0.0);
#endif
}
