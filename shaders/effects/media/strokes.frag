// How hard the pencil or charcoal pressed in shading.
#include "lib/hatching.glsl"

uniform sampler2D tones;
uniform float stroke_width;
out float result;

void main() {
    float tone = on_page(tones, gl_FragCoord.xy).r;
    if (tone < 0.02) discard;
    // Darker tones are both closer strokes and harder ones.
    float cover = 0.72 * sqrt(tone);
    result = cross_hatching(place_at(gl_FragCoord.xy, surface_at(ivec2(gl_FragCoord.xy))), cover, stroke_width, 1.0) * tone / cover;
}
