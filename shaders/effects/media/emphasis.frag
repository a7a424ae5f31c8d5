// An artist spends darks on what matters. Broad, even surfaces are left nearly bare, each side of a
// border is pushed away from the other, and small dark details are set apart, to be drawn with the
// point. It writes (tone, detail, busyness, cover).
#include "effects/media/pen.glsl"
#include "lib/fixed_tones.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/surface.glsl"

uniform sampler2D seen, near, far;  // effects/media/tone.frag: as it is, and two blurs of it
uniform sampler2D freestanding_near, freestanding_far;  // the same blurs, of freestanding things
uniform float darkness;
out vec4 result;

vec2 tone_and_activity(sampler2D blurred) {
    vec4 texel = on_page(blurred, gl_FragCoord.xy);
    return texel.rg / max(texel.a, 1e-3);
}

// A sketch leaves its lights and its sky as paper, and trails off toward the edge of a photograph.
// A broad dark is only suggested, and is pressed in where it meets something lighter.
// A wall's shade is left out too, but for where it meets something.
float in_a_sketch(float tone, float round_it, float busy, float spared) {
    const float PAPER_UP_TO = 0.04, FAINTEST_SHARE = 0.85, BROAD_LOSS = 0.42, EDGE_GAIN = 0.7;
    const vec2 LIGHT_TO_DARK = vec2(0.25, 0.75);
    float edge = max(tone - round_it, 0.0);
    tone = max(ramp(PAPER_UP_TO, 1.0, tone), FAINTEST_SHARE * tone);
    tone = tone * (1.0 - BROAD_LOSS * ramp(LIGHT_TO_DARK.x, LIGHT_TO_DARK.y, round_it)) +
           EDGE_GAIN * edge;
#if PHOTO
    const float SKY_LOSS = 0.95, MARGIN = 0.13;  // the second as a share of the page
    const vec2 SKY_TO_SEA = vec2(0.5, 0.3);
    tone *= 1.0 - SKY_LOSS * on_page(far, gl_FragCoord.xy).b *
            ramp(SKY_TO_SEA.x, SKY_TO_SEA.y, tone) * (1.0 - busy);
    vec2 inset = min(gl_FragCoord.xy, page_size - gl_FragCoord.xy) / min(page_size.x, page_size.y);
    tone *= mix(0.25, 1.0, ramp(0.0, MARGIN, inset.x) * ramp(0.0, MARGIN, inset.y));
#else
    const vec2 BARE_TO_DRAWN = vec2(0.1, 0.24);
    tone *= mix(1.0, smoothstep(BARE_TO_DRAWN.x, BARE_TO_DRAWN.y, tone + edge), spared);
#endif
    return tone;
}

void main() {
    const vec2 CALM_TO_BUSY = vec2(0.04, 0.3);
    const vec2 LIGHT_TO_DARK = vec2(0.25, 0.8), CALM_SHARE = vec2(0.32, 0.9);  // of the tone
    const float BORDER_GAIN = 0.55, DETAIL_GAIN = 3.0, LEAST_DETAIL = 0.015;
    const float DARK_TONE = 0.7, DARK_COMPRESSION = 0.5;  // Strokes must still show in the darks.
    const float MOST_TONE = 0.99;  // It keeps pow() defined.
    vec4 own = fetch(seen, ivec2(gl_FragCoord.xy));
    if (own.a == 0.0) discard;
    float tone = own.r / own.a;
    vec2 round_it = tone_and_activity(far), beside = tone_and_activity(near);
    float spared = PHOTO == 1 ? 1.0 : environment();  // how far even surfaces are left bare
#if FREESTANDING
    if (is_freestanding(surface_at(ivec2(gl_FragCoord.xy)).id)) {
        round_it = mix(round_it, tone_and_activity(freestanding_far), environment());
        beside = mix(beside, tone_and_activity(freestanding_near), environment());
        spared = 0.0;
    }
#endif
    float busy = ramp(CALM_TO_BUSY.x, CALM_TO_BUSY.y, max(round_it.y, 0.6 * beside.y));
    float detail = saturate(DETAIL_GAIN * (tone - beside.x - LEAST_DETAIL));
    float calm = mix(CALM_SHARE.x, CALM_SHARE.y, ramp(LIGHT_TO_DARK.x, LIGHT_TO_DARK.y, tone));
    tone = tone * mix(mix(1.0, calm, spared), 1.0, busy) + BORDER_GAIN * (tone - round_it.x);
#if SKETCHY
    tone = in_a_sketch(tone, round_it.x, busy, spared);
#endif
#if PEN
    float blue = on_page(far, gl_FragCoord.xy).b;
    if (PHOTO == 1) tone = without_half_tones(tone, round_it.x, busy);
    tone = PHOTO == 1 ? photo_in_pen(tone, busy, blue) : shape_in_pen(tone, spared);
    tone = opened(tone, round_it.x);
#endif
    tone -= DARK_COMPRESSION * max(tone - DARK_TONE, 0.0);
    tone = 1.0 - pow(1.0 - clamp(tone, 0.0, MOST_TONE), darkness);
    result = vec4(tone, detail * min(darkness, 1.0), busy, 1.0) * own.a;
    float given = fixed_tone(gl_FragCoord.xy);
    if (given >= 0.0) result = vec4(given, 0.0, 0.0, 1.0) * own.a;
}
