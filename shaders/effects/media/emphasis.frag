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
float in_a_sketch(float tone, float round_it, float busy) {
    const float PAPER_UP_TO = 0.04, FAINTEST_SHARE = 0.85, BROAD_LOSS = 0.42, EDGE_GAIN = 0.3;
    // A mesh's middle tones are the shade that models it, so those stay.
    const vec2 LIGHT_TO_DARK = PHOTO == 1 ? vec2(0.25, 0.75) : vec2(0.55, 0.9);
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
    const vec2 BARE_TO_DRAWN = vec2(0.085, 0.19);
    float wall = is_wall(surface_at(ivec2(gl_FragCoord.xy)).id) ? environment() : 0.0;
    tone *= mix(1.0, smoothstep(BARE_TO_DRAWN.x, BARE_TO_DRAWN.y, tone + edge), wall);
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
#if SKETCHY && PHOTO
    // A pale stretch of fine texture, such as grass, is a light tone and not a field of specks.
    const vec2 CALM_TO_SPECKLED = vec2(0.2, 0.4), DARK_TO_PALE = vec2(0.5, 0.3);
    const vec2 THING_TO_SPECK = vec2(0.2, 0.08);  // by how much darker it is than all round it
    const float SPECK_LOSS = 0.75, SPECKLED_SHARE = 0.6;
    float speckled = ramp(CALM_TO_SPECKLED.x, CALM_TO_SPECKLED.y, round_it.y) *
                     ramp(DARK_TO_PALE.x, DARK_TO_PALE.y, round_it.x) *
                     ramp(THING_TO_SPECK.x, THING_TO_SPECK.y, beside.x - round_it.x);
    tone = mix(tone, SPECKLED_SHARE * beside.x, SPECK_LOSS * speckled);
#endif
    float detail = saturate(DETAIL_GAIN * (tone - beside.x - LEAST_DETAIL));
    float calm = mix(CALM_SHARE.x, CALM_SHARE.y, ramp(LIGHT_TO_DARK.x, LIGHT_TO_DARK.y, tone));
    tone = tone * mix(mix(1.0, calm, spared), 1.0, busy) + BORDER_GAIN * (tone - round_it.x);
#if SKETCHY
    tone = in_a_sketch(tone, round_it.x, busy);
#endif
#if PEN
    float blue = on_page(far, gl_FragCoord.xy).b;
    if (PHOTO == 1) tone = without_half_tones(tone, round_it.x, busy);
    tone = PHOTO == 1 ? photo_in_pen(tone, busy, blue) : shape_in_pen(tone, spared);
#endif
    tone -= DARK_COMPRESSION * max(tone - DARK_TONE, 0.0);
    tone = 1.0 - pow(1.0 - clamp(tone, 0.0, MOST_TONE), darkness);
    result = vec4(tone, detail * min(darkness, 1.0), busy, 1.0) * own.a;
    float given = fixed_tone(gl_FragCoord.xy);
    if (given >= 0.0) result = vec4(given, 0.0, 0.0, 1.0) * own.a;
}
