// How hard the pencil or charcoal pressed in shading.
#include "lib/hatching.glsl"

uniform sampler2D tones;
uniform float stroke_width, finer;

// `tones_here` is this pixel's texel of `tones`.
float stroke_pressure(vec4 tones_here) {
    const float FAINTEST_TONE = 0.02, DENSEST_COVER = 0.72, STROKE_WANDER = 1.0;
    const float BUSY_WIDTH = 0.65;  // Strokes are finer where there is detail.
    float tone = tones_here.r, width = stroke_width * mix(1.0, BUSY_WIDTH, tones_here.b * finer);
#if NPR_GRAPHITE && ANCHOR != HATCHING_ON_SURFACE
    const vec2 LIGHT_TO_DARK = vec2(0.25, 0.5);  // In the darks, fine ones would run into a grey.
    width = mix(width, stroke_width, ramp(LIGHT_TO_DARK.x, LIGHT_TO_DARK.y, tone));
#endif
    // Darker tones are both closer strokes and harder ones.
    float cover = DENSEST_COVER * sqrt(max(tone, FAINTEST_TONE));
    Place place = place_at(gl_FragCoord.xy, surface_at(ivec2(gl_FragCoord.xy)));
    float laid = cross_hatching(place, cover, width, STROKE_WANDER) * tone / cover;
    return tone < FAINTEST_TONE ? 0.0 : laid;
}
