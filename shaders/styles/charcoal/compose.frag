// After Majumder and Gopi, "Hardware Accelerated Real Time Charcoal Rendering": a ramp of noise
// whose black grows with the tone. Here that noise is the paper, whose peaks catch the charcoal
// first; a finger then smudges it into the hollows.
#include "lib/fixed_tones.glsl"
#include "lib/lines.glsl"
#include "lib/paper.glsl"

uniform sampler2D tones, pressed, smeared;
uniform vec3 line_color;
uniform float wobble, smudge;
out vec4 result;

const bool WHOLE_PICTURE = LAYER == 0;  // The other layer is the lines alone.

// A firm line that follows the paper, and a faint second one that strays from it. `hand` is noise.
float outline_pressure(vec2 page, Paper paper, vec2 hand) {
    const float FIRM_WOBBLE = 1.0, FIRM_PRESSURE = 0.78, PRESSURE_SWING = 0.4;
    const float STRAY_WOBBLE = 6.0, STRAY_PRESSURE = 0.32;
    float firm = line_cover(page + wobble * unit * FIRM_WOBBLE * paper.drift);
    float stray = line_cover(page + STRAY_WOBBLE * wobble * unit * hand);
    return max(firm * (FIRM_PRESSURE + PRESSURE_SWING * hand.x), STRAY_PRESSURE * stray);
}

// The side of the stick lays the tone, with contrast raised, and its tip lays strokes over that.
float shading_pressure(vec2 page, float tone) {
    const float SIDE_PRESSURE = 0.55, TIP_PRESSURE = 0.36;
    const float LIGHT_TONE_GAIN = 0.6, CONTRAST = 0.7;
    const vec2 RUBBED_TO_STROKED = PHOTO == 1 ? vec2(0.1, 0.35) : vec2(0.0, 0.1);
    float tip = TIP_PRESSURE * ramp(RUBBED_TO_STROKED.x, RUBBED_TO_STROKED.y, tone);
    return SIDE_PRESSURE * tone * (LIGHT_TONE_GAIN + CONTRAST * tone) +
           tip * on_page(pressed, page).r;
}

// The paper's tooth, with a finer and slightly stretched copy over it.
float paper_height(vec2 page, Paper paper) {
    const float COARSE_HEIGHT = 0.55, DETAIL_HEIGHT = 1.3, DETAIL_FREQUENCY = 2.3;
    const vec2 DETAIL_STRETCH = vec2(1.0, 0.7);
    float detail = paper_at(DETAIL_FREQUENCY * page * DETAIL_STRETCH).tooth;
    return 0.5 + COARSE_HEIGHT * paper.tooth + DETAIL_HEIGHT * detail;
}

// More pressure reaches further down into the paper, and leaves a blacker mark.
float charcoal_caught(float height, float pressure) {
    const float RESTING_HEIGHT = 1.1, SINKING = 1.3, CONTACT_SOFTNESS = 0.5;
    const float FULL_CONTACT_PRESSURE = 0.2, LIGHT_BLACKNESS = 0.62, PRESSED_BLACKNESS = 0.38;
    float contact = height - RESTING_HEIGHT + SINKING * pressure;
    return smoothstep(-CONTACT_SOFTNESS, CONTACT_SOFTNESS, contact) *
           smoothstep(0.0, FULL_CONTACT_PRESSURE, pressure) *
           (LIGHT_BLACKNESS + PRESSED_BLACKNESS * pressure);
}

float smudged_dust(vec2 page, Paper paper, vec2 hand) {
    const float DUST_GAIN = 1.5, SMEAR_WOBBLE = 5.0, HAND_SWING = 0.7, TOOTH_SWING = 0.5;
    const float SMEAR_SPILL = 0.08;
    float smear = on_page(smeared, page + SMEAR_WOBBLE * wobble * unit * hand).r;
    smear = min(smear, on_page(tones, page).r + SMEAR_SPILL);  // Lights are lifted out again.
    return smudge * DUST_GAIN * smear * (1.0 + HAND_SWING * hand.y + TOOTH_SWING * paper.tooth);
}

void main() {
    const float HAND_WAVELENGTH = 26.0;  // in reference pixels
    const float DUST_ABSORPTION = 1.1, DETAIL_PRESSURE = 0.7, BUSY_GRAIN = 0.65;
    const float LINE_GRAIN = 0.55, LIGHT_GRAIN = PHOTO == 1 ? 0.35 : 0.6, GRAINY_PRESSURE = 0.45;
    vec2 page = gl_FragCoord.xy;
    Paper paper = paper_at(page);
    vec2 hand = noise(page / (HAND_WAVELENGTH * unit)) - 0.5;
    float line = outline_pressure(page, paper, hand);
    vec4 tone = on_page(tones, page);
    float shading = WHOLE_PICTURE ? min(shading_pressure(page, tone.r), 1.0) : 0.0;
    float detail = WHOLE_PICTURE ? DETAIL_PRESSURE * tone.g : 0.0;
    float pressure = 1.0 - (1.0 - shading) * (1.0 - line) * (1.0 - detail);
    // Lines and detail are worked with the point, which reaches into the paper's hollows, and the
    // lightest tones are rubbed in.
    float grain = min(mix(1.0, BUSY_GRAIN, tone.b), mix(1.0, LINE_GRAIN, saturate(3.0 * line)));
    grain = min(grain, mix(LIGHT_GRAIN, 1.0, ramp(0.0, GRAINY_PRESSURE, pressure)));
    float height = 0.5 + (paper_height(page, paper) - 0.5) * grain;
    float caught = charcoal_caught(height, pressure);
    float dust = WHOLE_PICTURE ? smudged_dust(page, paper, hand) : 0.0;
    float black = 1.0 - (1.0 - caught) * exp(-DUST_ABSORPTION * dust);
    float given = WHOLE_PICTURE ? fixed_tone(page) : -1.0;
    if (given >= 0.0) {
        const float TOOTH_UNEVENNESS = 2.0;
        float laid = unevenly(given, TOOTH_UNEVENNESS * (paper_height(page, paper) - 0.5));
        black = 1.0 - (1.0 - laid) * (1.0 - charcoal_caught(height, line));
    }
    vec3 color = mix(line_color, line_color_at(page, line_color), saturate(2.0 * line));
    result = on_paper(paper, mix(vec3(1.0), color, black), WHOLE_PICTURE ? tone.a : 0.0);
}
