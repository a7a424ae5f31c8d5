// The tones that `parts` has set, which take the place of a style's own.
#include "lib/view.glsl"

uniform sampler2D fixed_tones;

// The share of ink at a place on the page, or a negative number if the style is to choose.
float fixed_tone(vec2 page) {
#if FIXED_TONES
    vec4 texel = fetch(fixed_tones, ivec2(page * vec2(textureSize(fixed_tones, 0)) / page_size));
    return texel.a > 0.0 ? texel.r : -1.0;
#else
    return -1.0;
#endif
}

// A tone with some unevenness, of about -1..1 and 0 on average, that leaves its mean as it is.
float unevenly(float tone, float unevenness) {
    return tone + min(tone, 1.0 - tone) * clamp(unevenness, -1.0, 1.0);
}
