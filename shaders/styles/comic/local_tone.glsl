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
};

// Figures must stand out from the ground and the sky, so those are drawn up to two levels lighter.
float lightened_as_backdrop(float level, Surface here) {
    const float LEVEL_COSINE = 0.95;
    if (NPR_SKY == 1 && is_sky(here.id)) return max(level - 2.0, 0.0);
    bool faces_up = (mat3(view_to_local) * here.normal).y > LEVEL_COSINE;
    bool is_ground = environment() > 0.5 && faces_up && !is_figure(here.id);
    return is_ground ? max(min(level, 1.0), level - 2.0) : level;
}

// Skin and pale colours stay paper white, and the rest take one of a few tones.
LocalTone local_tone(vec3 albedo, Surface here) {
    float grey = exposed(sqrt(luminance(albedo * albedo)));
    float level = is_skin(albedo) ? 0.0 : dot(step(vec4(grey), tone_limits), vec4(1.0));
    level = lightened_as_backdrop(level, here);
    return LocalTone(level, mix(1.0, BANDED == 1 ? grey_of_level(level) : grey, material_tone));
}
