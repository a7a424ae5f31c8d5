// How dark the subject is, from 0 for bare paper to 1; whether it is freestanding; how blue a
// photograph is there; and its cover.
#include "lib/screen_curvature.glsl"
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/shading.glsl"
#include "lib/skin.glsl"

uniform sampler2D screen_curvature, photo;
uniform vec3 levels;
out vec4 result;

float tone_of_photo(vec3 color) {
    const float DARKEST_TONE = 0.88, TONE_GAMMA = 1.65;
    const float PAPER_LEVEL = 0.85;  // from the image's middle to its light end
    float grey = luminance(color);
    float white = mix(levels.y, levels.z, PAPER_LEVEL);
    return DARKEST_TONE * pow(ramp(white, levels.x - 1e-3, grey), TONE_GAMMA);
}

// 1 on the floors and walls of an environment, which are left as bare paper wherever the light
// reaches.
float openness(float id, vec3 turn) {
    const vec2 CURVED_TO_FLAT = vec2(0.02, 0.004);
    if (is_sky(id)) return 1.0;
    if (is_ground(id) || is_wall(id)) return environment();
    float flatness = ramp(CURVED_TO_FLAT.x, CURVED_TO_FLAT.y, length(turn));
    return is_freestanding(id) ? 0.0 : environment() * flatness;
}

// The core of the shade is darkest; reflected light lifts what faces further away.
float tone_of_light(Shading light, float open) {
    const vec2 SHADE_TONE = vec2(0.5, 0.33), FULL_LIGHT = vec2(0.85, 0.45);    // usual, and open
    const float CORE_TONE = 0.16, CORE_FACING = -0.3, CORE_HALF_WIDTH = 0.55;  // in n.l
    float full = mix(FULL_LIGHT.x, FULL_LIGHT.y, open);
    float shaded = ramp(full, 0.0, luminance(light.diffuse) * light.lit);
    float core = ramp(CORE_HALF_WIDTH, 0.0, abs(light.facing - CORE_FACING));
    return mix(SHADE_TONE.x, SHADE_TONE.y, open) * shaded + CORE_TONE * core * (1.0 - open);
}

// Hollows are darker, and the more so in shade.
float deepened_in_hollows(float tone, vec3 turn) {
    const vec2 HOLLOW_RAMP = vec2(0.01, 0.1);
    const float HOLLOW_GAIN = 0.3, LIT_HOLLOW_TONE = 0.4;
    float hollow = ramp(HOLLOW_RAMP.x, HOLLOW_RAMP.y, turn.x + turn.y);
    return tone + HOLLOW_GAIN * hollow * (LIT_HOLLOW_TONE + tone);
}

float darkened_by_albedo(float tone, vec3 albedo, float open) {
    const float BLACK = 0.05, PAPER_LEFT_BY_BLACK = 0.36;
    const vec2 WHITE = vec2(0.75, 0.55);  // usual, and open
    float pale = ramp(BLACK, mix(WHITE.x, WHITE.y, open), exposed(luminance(albedo)));
    return 1.0 - (1.0 - tone) * mix(PAPER_LEFT_BY_BLACK, 1.0, pale);
}

void main() {
    const float UNLIT_TONE = 0.25;
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float cover = cover_at(pixel), tone = UNLIT_TONE, freestanding = 0.0, blue = 0.0;
#if PHOTO
    const vec2 GREY_TO_BLUE = vec2(0.0, 0.04);
    const float DARKEST_BLUE = 0.14;  // in green; a darker one is black with a cast
    vec3 color = on_page(photo, gl_FragCoord.xy).rgb;
    tone = tone_of_photo(color);
    float cool = min(color.b + GREY_TO_BLUE.y, max(color.g, color.b)) - color.r;  // or sea green
    blue = ramp(GREY_TO_BLUE.x, GREY_TO_BLUE.y, cool) * step(DARKEST_BLUE, color.g);
#else
    const float MOST_HAZE = 0.75, EMISSION_LIGHTENING = 0.85;
    const float SKIN_SHARE = 0.3, GROUND_FADING = 0.4;
    Surface here = surface_at(pixel);
    float open = 0.0;
    bool is_turned_away = false;
    freestanding = float(is_freestanding(here.id));
#if LIGHTING
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    vec3 turn = unpack_curvature(lookup(screen_curvature, gl_FragCoord.xy / float(coarse_cell)));
    open = openness(here.id, turn);
    Shading light = shade(pixel, position, broad_normal(here), 1.0);
    is_turned_away = light.facing < 0.1;
    tone = tone_of_light(light, open);
    tone = deepened_in_hollows(tone, turn);
#endif
    vec3 albedo = mean_albedo(pixel);
    float skin = skin_share(here.id, albedo);
    // Things must stand out from the ground, so little of its own colour is drawn.
    if (is_ground(here.id)) albedo = mix(albedo, vec3(1.0), GROUND_FADING * environment());
    // Skin is shaded only where it turns from the light, as strokes across a face would split it.
    tone = mix(darkened_by_albedo(tone, albedo, open), SKIN_SHARE * tone * float(is_turned_away),
               skin);
    tone *= 1.0 - MOST_HAZE * haze(here.depth);
    tone *= 1.0 - EMISSION_LIGHTENING * npr_emissive(pixel);
#endif
    result = vec4(tone, freestanding, blue, 1.0) * cover;
}
