// The flat grey picture of an image that is already lit: (value, hatch angle, tag, cover).
#include "styles/comic/tone_scale.glsl"
#include "styles/comic/region_tags.glsl"
#include "styles/comic/steering.glsl"
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"
#include "lib/skin.glsl"
#include "lib/spots.glsl"

uniform sampler2D color_texture, masses;  // see _effects/abstraction.py
uniform vec3 levels;  // the image's dark end, middle and light end
uniform vec2 bands;
uniform float blacks, strength;
out vec4 result;

// Stretches the image's range to 0..1, with a gamma that draws its middle toward a half.
float levelled(float grey) {
    const vec2 MIDDLE_LIMITS = vec2(0.3, 0.7);
    const float CENTRING = 0.6;
    float middle = clamp(ramp(levels.x, levels.z, levels.y), MIDDLE_LIMITS.x, MIDDLE_LIMITS.y);
    return pow(ramp(levels.x, levels.z, grey), mix(1.0, log(0.5) / log(middle), CENTRING));
}

// Manga is mostly paper and solid black, with tone for the darker middle only.
float banded(float level) {
    const float BLACK_LEVEL = 0.34, WHITE_LEVEL = 0.72, DARKEST_TONE = 0.42, TONE_GAMMA = 0.85;
    float black = BLACK_LEVEL * blacks;
    if (level < black) return 0.0;
    float band = min(floor(ramp(black, WHITE_LEVEL, level) * bands.x), bands.x - 1.0);
    return mix(DARKEST_TONE, 1.0, pow(band / (bands.x - 1.0), TONE_GAMMA));
}

// The panel's own tones. Skin that is declared is lightened, and small dark things are filled in.
float on_tone_scale(vec3 color, float level, bool is_spot) {
    const vec3 SCREEN_LEVELS = vec3(0.5, 0.34, 0.24);  // below which each darker screen starts
    const float BLACK_LEVEL = 0.3, SKIN_LIFT = 0.25;
    // A screen lies on a whole mass, or on what is clearly in its shade.
    const float MASS_SHARE = 0.45;
    level = mix(level, levelled(luminance(on_page(masses, gl_FragCoord.xy).rgb)), MASS_SHARE);
#if PHOTO_SKIN_DECLARED
    level += SKIN_LIFT * skin_share(1.0, color);
#endif
    if (is_spot || level < BLACK_LEVEL * blacks) return 0.0;
    return grey_of_level(dot(step(vec3(level), SCREEN_LEVELS), vec3(1.0)));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if (COVER_FROM_ALPHA == 0 && cover_at(pixel) == 0.0) discard;
    vec3 color = on_page(color_texture, gl_FragCoord.xy).rgb;
    float value = luminance(color);
    float level = levelled(value);
    bool is_spot = TONE_SCALE == 1 && blacks > 0.0 && dark_spot(color, gl_FragCoord.xy) > 0.5;
#if BANDED && TONE_SCALE
    value = on_tone_scale(color, level, is_spot);
#elif BANDED
    value = banded(level);
#endif
    value = mix(1.0, value, strength);
    float tag = region_tag(pixel, is_spot ? NPR_IN_SPOT : 0, value, false);
    result = vec4(value, MAIN_HATCH, tag, cover_at(pixel));
    bool is_steered = SMOOTHED == 1 && NPR_FAST == 0 && depth_noise == 0.0;
    if (is_steered) result.g = hatch_for(broad_normal(surface_at(pixel)));
    result = with_fixed_tone(gl_FragCoord.xy, result);
}
