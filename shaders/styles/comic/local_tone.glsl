// A surface's own tone, before any light falls on it.
#include "styles/comic/tone_scale.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/skin.glsl"
#include "lib/surface.glsl"

uniform vec4 tone_limits;  // the greys below which each darker tone level starts
uniform float material_tone;

struct LocalTone {
    float level;  // on the tone scale
    float grey;
    float skin;  // how far it is skin, 0..1
    bool is_worn;  // It is a light tone on a figure's hair or clothes.
};

// A texture is cut cleanly at each limit, and its borders move a little when its colours do. One
// even colour would jump a whole level there, so near a limit it takes a tone in between.
float level_of(float grey, float id) {
    const float HALF_WIDTH = 0.03, STEPS_A_LEVEL = 4.0;
    vec4 past = clamp((tone_limits - grey) / (2.0 * HALF_WIDTH) + 0.5, 0.0, 1.0);
    float steps = EASES_TONES == 1 || has_one_color(id) ? STEPS_A_LEVEL : 1.0;
    return dot(floor(past * steps + 0.5), vec4(1.0)) / steps;
}

// Things must stand out from the ground and the sky, so those are drawn up to two levels lighter.
// A part that is not freestanding may hold a floor among its other faces.
float lightened_as_backdrop(float level, Surface here) {
    const float LEVEL_COSINE = 0.95;
    if (NPR_SKY == 1 && is_sky(here.id)) return max(level - 2.0, 0.0);
    bool faces_up = (mat3(view_to_local) * here.normal).y > LEVEL_COSINE;
    bool may_hold_floor = !is_freestanding(here.id) && !is_wall(here.id);
    bool is_floor = is_ground(here.id) || (faces_up && may_hold_floor);
    return mix(level, max(min(level, 1.0), level - 2.0), is_floor ? environment() : 0.0);
}

// Skin and pale colours stay paper white, and the rest take one of a few tones.
LocalTone local_tone(vec3 albedo, Surface here) {
    float grey = exposed(sqrt(luminance(albedo * albedo))), skin = skin_share(here.id, albedo);
    float level = level_of(grey, here.id);
    bool is_figure = false;
#if NPR_SKIN
    // On a figure, a pale colour must still be told from skin.
    const float COLORFUL = 0.22;
    float chroma = max(albedo.r, max(albedo.g, albedo.b)) - min(albedo.r, min(albedo.g, albedo.b));
    is_figure = object_texel(here.id, OBJECT_SKIN_TEXEL).w > 0.0;
    if (is_figure && chroma > COLORFUL) level = max(level, 1.0);
#endif
    level = lightened_as_backdrop((1.0 - skin) * level, here);
    grey = BANDED == 1 ? grey_of_level(level) : grey;
    return LocalTone(level, mix(1.0, grey, material_tone), skin, is_figure && level >= 1.0 &&
                     level < 2.0);
}
