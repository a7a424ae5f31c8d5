// After Bousseau, Kaplan, Thollot and Sillion, "Interactive Watercolor Rendering with Temporal
// Coherence and Abstraction": every effect changes how much pigment lies at a point.
#include "lib/drawn_lines.glsl"
#include "lib/paper.glsl"

uniform sampler2D washes, near, far;  // premultiplied: as painted, a little blurred, and much
uniform float wobble, bleed, edge_darkening, granulation, turbulence, bare_paper, line_strength;
out vec4 result;

vec3 absorbed(vec4 wash) { return wash.a - wash.rgb; }

void main() {
    vec2 page = gl_FragCoord.xy;
    Paper paper = paper_at(page);
    vec2 broad = noise(page / (70.0 * unit)), fine = noise(page.yx / (19.0 * unit) + 3.0 * broad);
    vec2 moved = page + wobble * unit * (3.0 * paper.drift + 2.5 * (fine - 0.5));
    vec4 wash = on_page(washes, moved);
    vec3 pigment = absorbed(wash), around = absorbed(on_page(near, moved));

    // Where the paper was still wet, colour creeps out in a feathered bloom.
    float wet = bleed * smoothstep(0.5, 0.72, broad.x + 0.25 * paper.drift.x);
    vec3 spread = absorbed(on_page(far, page + bleed * unit * 16.0 * paper.drift));
    vec3 step = pigment - around;
    pigment = mix(pigment, max(0.55 * pigment + 0.45 * spread, 1.2 * spread * smoothstep(0.0, 0.05, luminance(spread) + 0.04 * paper.tooth)), min(wet, 1.0));

    // Elsewhere it dried, drawing pigment to its rim, and leaving slivers between washes.
    float dry = saturate(1.0 - wet), rim = saturate(9.0 * max(step.r, max(step.g, step.b)));
    float sliver = smoothstep(0.035, 0.075, -min(step.r, min(step.g, step.b)) * bare_paper * 2.0 * smoothstep(0.4, 0.7, fine.x) + 0.03 * paper.tooth);
    float backrun = broad.y + 0.3 * fine.y + 0.2 * paper.drift.y - 0.78;
    float amount = 1.0 + edge_darkening * 1.1 * rim * dry - granulation * 0.6 * paper.tooth +
                   turbulence * (0.9 * (broad.y - 0.5) + 0.3 * (fine.y - 0.5) + 0.4 * ramp(0.07, 0.0, abs(backrun)) - 0.55 * smoothstep(0.0, 0.03, backrun));
    float kept = 1.0 - sliver * dry;
#if PHOTO
    // The painting stops short of the paper's edge.
    vec2 margin = min(page, page_size - page) / unit;
    kept *= bare_paper == 0.0 ? 1.0 : smoothstep(0.0, 1.5, min(margin.x, margin.y) - bare_paper * (16.0 * broad.x + 9.0 * fine.x + 5.0 * paper.drift.x));
#endif
    vec3 through = pow(max(1.0 - pigment, 0.01), vec3(max(amount, 0.1) * kept));
    through *= 1.0 - line_strength * max(outline_at(page), inner_lines()) * (0.8 + paper.tooth) * vec3(0.9, 0.92, 0.88);
    result = on_paper(paper, through, wash.a);
}
