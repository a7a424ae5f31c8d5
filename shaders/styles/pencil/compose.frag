// Graphite catches on the paper's tooth, and sinks further in where it is pressed harder.
#include "lib/fixed_tones.glsl"
#include "lib/lines.glsl"
#include "lib/paper.glsl"

uniform sampler2D shaded;  // see shading.frag
uniform vec3 line_color;
uniform float wobble;
out vec4 result;

const bool WHOLE_PICTURE = LAYER == 0;  // The other layer is the lines alone.

// The hand goes over each line twice, never in quite the same place.
float outline_pressure(vec2 page) {
    const float HAND_WAVELENGTH = 38.0;  // in reference pixels
    const float FIRM_PRESSURE = 0.85, PRESSURE_SWING = 0.8;
    const float STRAY_PRESSURE = 0.38, STRAY_WOBBLE = 3.6;
    vec2 hand = noise(page / (HAND_WAVELENGTH * unit)) - 0.5;
    float firm = line_cover(page + wobble * unit * hand);
    float stray = line_cover(page - STRAY_WOBBLE * wobble * unit * hand);
    return max(firm * (FIRM_PRESSURE + PRESSURE_SWING * hand.y), STRAY_PRESSURE * stray);
}

float graphite_caught(float pressure, float tooth) {
    const float TOOTH_GAIN = 1.5;
    const float FLATTENING_PRESSURE = 1.15;  // At this pressure the tooth would not show.
    return saturate(pressure * (1.0 + TOOTH_GAIN * tooth * (FLATTENING_PRESSURE - pressure)));
}

void main() {
    vec2 page = gl_FragCoord.xy;
    Paper paper = paper_at(page);
    vec4 tone = SHADED_IS_SMALLER == 1 ? on_page(shaded, page) : fetch(shaded, ivec2(page));
    float line = min(outline_pressure(page), 1.0);
    float shading = WHOLE_PICTURE ? tone.r : 0.0;
    float given = WHOLE_PICTURE ? fixed_tone(page) : -1.0;
    if (given >= 0.0) shading = unevenly(given, (shading - given) / max(given, 1e-3));
    float graphite = graphite_caught(1.0 - (1.0 - line) * (1.0 - shading), paper.tooth);
    vec3 color = mix(line_color, line_color_at(page, line_color), saturate(2.0 * line));
    result = on_paper(paper, mix(vec3(1.0), color, graphite), WHOLE_PICTURE ? tone.a : 0.0);
}
