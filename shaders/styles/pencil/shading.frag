// The pressure of the pencil's shading, and in alpha the subject's cover. Strokes carry the tone,
// but a share of it is rubbed in evenly, and more where detail must show.
#define NPR_GRAPHITE 1
#include "effects/media/strokes.glsl"

uniform float smudge;
out vec4 result;

void main() {
    // On a photograph, much smudging would bring its own greys back.
    const float BUSY_SMUDGE = PHOTO == 1 ? 0.15 : 0.42, DARK_SMUDGE = PHOTO == 1 ? 0.2 : 0.35;
    const float LEAST_SMUDGE = 0.8, DETAIL_PRESSURE = 0.8;
    vec4 tone = on_page(tones, gl_FragCoord.xy);
    if (tone.a == 0.0) discard;
    float even = smudge * (LEAST_SMUDGE + BUSY_SMUDGE * tone.b + DARK_SMUDGE * tone.r);
    float shading = mix(min(stroke_pressure(tone), 1.0), tone.r, min(even, 1.0));
    result = vec4(1.0 - (1.0 - shading) * (1.0 - DETAIL_PRESSURE * tone.g), 0.0, 0.0, tone.a);
}
