// Which part of the painted sphere each pixel should look like: the one that has its normal or,
// BY_TONE, its grey. See `guide` in lib/painting.glsl.
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"
#include "lib/objects.glsl"
#include "lib/painting.glsl"
#include "lib/shading.glsl"
#include "lib/skin.glsl"

uniform mat3 turn;            // from the scene's light to the painting's
uniform sampler2D tone_path;  // places from the sphere's darkest to its lightest
uniform sampler2D photo;
uniform vec3 levels;
out vec4 result;

const float FURTHEST_PLACE = 0.86;  // It leaves room for a patch round it.

// The place and the grey at this share of the way from the sphere's darkest to its lightest.
vec3 of_tone(float share) {
    vec2 place = fetch(tone_path, ivec2(share * float(textureSize(tone_path, 0).x), 0)).xy;
    return vec3(place, mix(tones.x, tones.z, share));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here;
    if (smooth_cover(pixel, here) == 0.0) discard;
    float paint = 1.0;
#if BY_TONE
    float share = ramp(levels.x, levels.z + 1e-3, luminance(on_page(photo, gl_FragCoord.xy).rgb));
    vec3 wanted = of_tone(share);
#else
    const vec2 SHADE_TO_LIGHT = vec2(-0.15, 0.15);  // n.l
    const float SHADOW_DEPTH = 0.8, SHADE_TONE = 0.1;  // Some of the form shows in a cast shadow.
    // Marks would bury a face, so skin is kept light, and only what is drawn on it is dark.
    const float SKIN_LIGHTENING = 0.8, SKIN_TONE = 0.92;
    const vec2 COLORED_TO_BLACK = vec2(0.2, 0.12);
    vec3 normal = broad_normal(here), position = view_position(gl_FragCoord.xy, here.depth);
    vec3 albedo = mean_albedo(pixel);
    vec2 place = (turn * normal).xy * vec2(1.0, -1.0);
    place *= min(FURTHEST_PLACE / max(length(place), 1e-6), 1.0);
    float grey = lookup(painting, texel_of(place)).a;
    Shading light = shade(pixel, position, normal, 1.0);
    float shadow = (1.0 - light.lit) * ramp(SHADE_TO_LIGHT.x, SHADE_TO_LIGHT.y, light.facing);
    vec3 wanted = vec3(place, grey), dark = of_tone(SHADE_TONE);
    wanted = mix(wanted, dark, SHADOW_DEPTH * shadow * float(grey > dark.z));
    wanted = mix(wanted, of_tone(SKIN_TONE), SKIN_LIGHTENING * skin_share(here.id, albedo));
    float value = max(albedo.r, max(albedo.g, albedo.b));
    float black = ramp(COLORED_TO_BLACK.x, COLORED_TO_BLACK.y, value);
    wanted = mix(wanted, of_tone(0.0), has_one_color(here.id) ? 0.0 : black);
    // The ground is bare paper but for the shadows on it, and walls are faint, so things stand out.
    const float PAINT_ON_WALLS = 0.45;
    if (is_ground(here.id)) paint = 1.0 - light.lit;
    if (is_wall(here.id)) paint = PAINT_ON_WALLS;
    if (is_sky(here.id)) paint = 0.0;
#endif
    result = vec4(0.5 + 0.5 * wanted.xy, wanted.z, paint);
}
