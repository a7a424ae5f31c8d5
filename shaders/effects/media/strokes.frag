// How hard the pencil or charcoal pressed in shading.
#include "lib/hatching.glsl"

uniform sampler2D tones;
uniform float stroke_width;
out float result;

void main() {
    const float FAINTEST_TONE = 0.02, DENSEST_COVER = 0.72, STROKE_WANDER = 1.0;
    float tone = on_page(tones, gl_FragCoord.xy).r;
    if (tone < FAINTEST_TONE) discard;
    // Darker tones are both closer strokes and harder ones.
    float cover = DENSEST_COVER * sqrt(tone);
    Place place = place_at(gl_FragCoord.xy, surface_at(ivec2(gl_FragCoord.xy)));
    result = cross_hatching(place, cover, stroke_width, STROKE_WANDER) * tone / cover;
}
