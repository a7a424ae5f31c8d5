// Pen and ink. LAYER: 0 the picture, 1 its lines, 2 its strokes, 3 the tone they stand for.
#include "lib/drawn_lines.glsl"
#include "lib/hatching.glsl"

uniform sampler2D tones;
uniform vec3 line_color;
uniform float stroke_width;
out vec4 result;

void main() {
    float line = LAYER <= 1 ? max(outline_at(gl_FragCoord.xy), inner_lines()) : 0.0;
    vec4 seen = on_page(tones, gl_FragCoord.xy);
    if (seen.a + line == 0.0) discard;
    float tone = seen.r * smoothstep(0.03, 0.1, seen.r), ink = LAYER == 3 ? tone : 0.0;
#if LAYER == 0 || LAYER == 2
    Place place = place_at(gl_FragCoord.xy, surface_at(ivec2(gl_FragCoord.xy)));
    if (tone > 0.0) ink = STIPPLE == 1 ? stipple(place, tone, 0.85 * stroke_width) : cross_hatching(place, tone, stroke_width, 0.6);
#endif
    result = on_background(mix(vec4(LAYER == 1 ? 0.0 : seen.a), vec4(line_color, 1.0), max(ink, line)));
}
