// A pen has no greys, and strokes in every half-tone would be one busy field. So light tones get
// few strokes or none, middle ones are open, and the darks are left to carry the picture.
#include "lib/common.glsl"

// The floors and walls of an environment have been lightened already, so they get more of the
// range. `spared` is 1 on those.
float shape_in_pen(float tone, float spared) {
    const vec2 PAPER_TO_INK = vec2(0.04, 0.56), FIGURE_TO_INK = vec2(0.04, 0.92);
    const float OPENING = 1.15, FULL_INK = 0.85;
    vec2 range = mix(FIGURE_TO_INK, PAPER_TO_INK, spared);
    return FULL_INK * pow(ramp(range.x, range.y, tone), OPENING);
}

// Strokes in a blue sky would read as rain, so it is left bare. Water is kept lighter than land.
float photo_in_pen(float tone, float busy, float blue) {
    const vec2 PAPER_TO_INK = vec2(0.17, 0.95), DARK_TO_BLACK = vec2(0.7, 1.0);
    const vec2 FEW_STROKES = vec2(0.055, 0.1);  // at the least, and for each unit of tone
    const float OPENING = 1.3, FULL_INK = 1.1, CALM_INK = 0.72, BLUE_INK = 0.5;
    const float BUSY_BARING = 0.2;
    const float CLOUD_GAIN = 4.0;  // Clouds among the blue are sky too.
    float bare = max(BUSY_BARING * busy, saturate(CLOUD_GAIN * blue));
    float few = min(tone, FEW_STROKES.x + FEW_STROKES.y * tone) * (1.0 - bare);
    float black = ramp(DARK_TO_BLACK.x, DARK_TO_BLACK.y, tone);
    float share = mix(CALM_INK, 1.0, max(busy, black)) * mix(1.0, BLUE_INK, blue * (1.0 - black));
    return few + FULL_INK * share * pow(ramp(PAPER_TO_INK.x, PAPER_TO_INK.y, tone), OPENING);
}

// Where there is detail, as on a face, strokes in the half-tones would hide it. So what is no
// darker than its surroundings is lightened.
float without_half_tones(float tone, float round_it, float busy) {
    const vec2 DARKER_TO_EVEN = vec2(0.25, 0.0), DARK_TO_MIDDLE = vec2(0.85, 0.6);
    const float MOST_LOSS = 0.5;
    float is_even = ramp(DARKER_TO_EVEN.x, DARKER_TO_EVEN.y, tone - round_it);
    return tone * (1.0 - MOST_LOSS * busy * is_even *
                   ramp(DARK_TO_MIDDLE.x, DARK_TO_MIDDLE.y, tone));
}
