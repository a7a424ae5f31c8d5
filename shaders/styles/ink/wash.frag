// Where the washes go, on a coarse grid: their tint, and in alpha their depth of tone.
#include "lib/cover.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/paper.glsl"
#include "lib/shading.glsl"
#include "lib/skin.glsl"

uniform sampler2D measures, photo, tones, ridges;
uniform float cell, color;
out vec4 result;

float tone_of_photo(vec2 page) {
    const float GAIN = 1.05, LIFT = 0.9;
    return GAIN * pow(on_page(tones, page).r, LIFT);
}

// Shade, hollows and dark colours each deepen the wash.
float tone_of_surface(ivec2 pixel, Surface here, vec3 own) {
    const vec2 FULL_LIGHT = vec2(0.92, 0.55);  // on an object, and in an environment
    const float FULL_SHADE = -0.1;
    const float SHADE_TONE = 0.68, UNLIT_TONE = 0.2, HOLLOW_GAIN = 0.6, NEUTRAL_HOLLOWNESS = 0.42;
    const float PALE_ALBEDO = 0.68, ALBEDO_GAIN = 1.0, UNLIT_SHADE = 0.5, SKIN_SHARE = 0.35;
    Shading light = shade(pixel, view_position(vec2(pixel) + 0.5, here.depth), here.normal, 1.0);
    float full_light = mix(FULL_LIGHT.x, FULL_LIGHT.y, environment());
    float shaded = ramp(full_light, FULL_SHADE, luminance(light.diffuse) * light.lit);
    float tone = UNLIT_TONE;
    if (LIGHTING == 1) {
        tone = SHADE_TONE * shaded + HOLLOW_GAIN * (fetch(measures, pixel).b - NEUTRAL_HOLLOWNESS);
    }
    if (is_unlit(here.id)) tone = (1.0 - skin_share(here.id, own)) * UNLIT_SHADE * shaded;
    tone += ALBEDO_GAIN * max(PALE_ALBEDO - exposed(luminance(own)), 0.0);
    return tone * mix(1.0, SKIN_SHARE, skin_share(here.id, own));
}

// A pale version of the subject's own colour. Its darkness is left to the ink.
vec3 wash_tint(vec3 own, float patchy) {
    const float MEAN_LOAD = 0.75, TINT_STRENGTH = 0.8, LEAST_VALUE = 0.05;
    vec3 lightened = own / sqrt(max(max(own.r, own.g), max(own.b, LEAST_VALUE)));
    return 1.0 - color * (MEAN_LOAD + patchy) * (1.0 - lightened) * TINT_STRENGTH;
}

void main() {
    const float PATCH_FREQUENCY = 4.0, PATCH_NOISE_OFFSET = 3.0;
    const float PATCHINESS = PHOTO == 1 ? 0.3 : 0.9;  // An image has unevenness of its own.
    ivec2 pixel = ivec2(gl_FragCoord.xy * cell);
    Surface here = surface_at(pixel);
#if PHOTO
    vec3 own = on_page(photo, vec2(pixel) + 0.5).rgb;
    float tone = tone_of_photo(vec2(pixel) + 0.5);
#else
    vec3 own = mean_albedo(pixel);
    float tone = tone_of_surface(pixel, here, own);
#endif
#if TERRAIN
    const float CREST_TONE = 0.42;
    tone += CREST_TONE * fetch(ridges, ivec2(gl_FragCoord.xy)).r;
#endif
    Mark mark = mark_at(vec2(pixel) + 0.5, here.depth);
    vec2 patchy = rich_mark_noise(mark, PATCH_FREQUENCY, PATCH_NOISE_OFFSET) - 0.5;
    vec4 wash = vec4(wash_tint(own, patchy.y), tone * (1.0 + PATCHINESS * patchy.x));
    result = mix(vec4(1.0, 1.0, 1.0, 0.0), wash, cover_at(pixel));
}
