// Graphite catches on the paper's tooth, and sinks further in where it is pressed harder.
// LAYER: 0 the picture, 1 its lines.
#include "lib/drawn_lines.glsl"
#include "lib/paper.glsl"

uniform sampler2D tones, pressed;
uniform vec3 line_color;
uniform float wobble, smudge;
out vec4 result;

void main() {
    vec2 page = gl_FragCoord.xy;
    Paper paper = paper_at(page);
    // The hand goes over each line twice, never in quite the same place.
    vec2 hand = noise(page / (38.0 * unit)) - 0.5;
    float line = max(outline_at(page + wobble * unit * hand) * (0.85 + 0.5 * hand.y), 0.5 * outline_at(page - 3.6 * wobble * unit * hand));
    vec4 tone = on_page(tones, page);
    float pressure = max(max(line, 0.7 * inner_lines()), LAYER == 0 ? 0.78 * on_page(pressed, page).r : 0.0);
    float graphite = saturate(pressure * (1.0 + 1.9 * paper.tooth * (1.15 - pressure)));
    if (LAYER == 0) graphite += (1.0 - graphite) * smudge * 0.75 * tone.r * (1.0 + 1.2 * paper.tooth);
    result = on_paper(paper, mix(vec3(1.0), line_color, graphite), LAYER == 0 ? tone.a : 0.0);
}
