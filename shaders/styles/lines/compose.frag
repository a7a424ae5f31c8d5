// Lines in their colour, over another picture or the background.
#include "lib/lines.glsl"
#include "lib/paper.glsl"

// Lines come as premultiplied `strokes`, or with IS_TRACED as lib/lines.glsl has them.
uniform sampler2D strokes, under;
uniform vec3 line_color;
uniform float roughness;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
#if IS_TRACED
    float ink = line_at(pixel).cover;
    vec3 color = line_color_at(gl_FragCoord.xy, line_color);
#else
    float ink = fetch(strokes, pixel).a;
    vec3 color = fetch(strokes, pixel).rgb / max(ink, 1e-3);
#endif
    if (OVER == 0 && ink == 0.0) discard;
#if TEXTURED
    // The paper's hollows take no ink, and a faint line reaches only its peaks.
    const vec2 HOLLOW_TO_PEAK = vec2(-0.3, 0.2);
    const float FAINT_LINE_LIFT = 0.25;
    float contact = paper_at(gl_FragCoord.xy).tooth + FAINT_LINE_LIFT * (ink - 1.0);
    ink *= mix(1.0, ramp(HOLLOW_TO_PEAK.x, HOLLOW_TO_PEAK.y, contact), roughness);
#endif
#if OVER
    vec4 below = fetch(under, pixel);
#else
    vec4 below = vec4(0.0);
#endif
    result = on_background(mix(vec4(below.rgb, 1.0) * below.a, vec4(color, 1.0), ink));
}
