// After Majumder and Gopi, "Hardware Accelerated Real Time Charcoal Rendering": a ramp of noise
// whose black grows with the tone. Here that noise is the paper, whose peaks catch the charcoal
// first; a finger then smudges it into the hollows. LAYER: 0 the picture, 1 its lines.
#include "lib/drawn_lines.glsl"
#include "lib/paper.glsl"

uniform sampler2D tones, pressed, smeared;
uniform vec3 line_color;
uniform float wobble, smudge;
out vec4 result;

void main() {
    vec2 page = gl_FragCoord.xy;
    Paper paper = paper_at(page);
    vec2 hand = noise(page / (26.0 * unit)) - 0.5;
    float line = max(outline_at(page + wobble * unit * 1.3 * paper.drift) * (0.72 + 0.55 * hand.x), 0.36 * outline_at(page + 8.0 * wobble * unit * hand));
    vec4 tone = on_page(tones, page);
    float shading = LAYER == 0 ? 0.55 * tone.r * (0.6 + 0.7 * tone.r) + 0.36 * on_page(pressed, page).r : 0.0;
    float pressure = 1.0 - (1.0 - min(shading, 1.0)) * (1.0 - line) * (1.0 - 0.6 * inner_lines());
    float height = 0.5 + 0.55 * paper.tooth + 1.3 * paper_at(2.3 * page * vec2(1.0, 0.7)).tooth;
    float caught = smoothstep(-0.5, 0.5, height - 1.1 + 1.3 * pressure) * smoothstep(0.0, 0.2, pressure) * (0.62 + 0.38 * pressure);
    float dust = LAYER == 0 ? smudge * 1.5 * on_page(smeared, page + 5.0 * wobble * unit * hand).r * (1.0 + 0.7 * hand.y + 0.5 * paper.tooth) : 0.0;
    result = on_paper(paper, mix(vec3(1.0), line_color, 1.0 - (1.0 - caught) * exp(-1.3 * dust)), LAYER == 0 ? tone.a : 0.0);
}
