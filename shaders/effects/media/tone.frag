// How dark a monochrome drawing is to be, from 0 for bare paper to 1, and the subject's cover.
#include "lib/bend.glsl"
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"
#include "lib/shading.glsl"

uniform sampler2D bend, photo;
uniform vec3 levels;
uniform float darkness;
out vec4 result;

float tone_of_photo() {
    const float DARKEST_TONE = 0.9, TONE_GAMMA = 1.5;
    const float PAPER_LEVEL = 0.72;  // from the image's middle to its light end
    float grey = luminance(on_page(photo, gl_FragCoord.xy).rgb);
    float white = mix(levels.y, levels.z, PAPER_LEVEL);
    return DARKEST_TONE * pow(ramp(white, levels.x - 1e-3, grey), TONE_GAMMA);
}

// The core of the shade is darkest; reflected light lifts what faces further away.
float tone_of_light(Shading light) {
    const float SHADE_TONE = 0.5, FULL_LIGHT = 0.85;
    const float CORE_TONE = 0.16, CORE_FACING = -0.3, CORE_HALF_WIDTH = 0.55;  // in n.l
    float shaded = ramp(FULL_LIGHT, 0.0, luminance(light.diffuse) * light.lit);
    float core = ramp(CORE_HALF_WIDTH, 0.0, abs(light.facing - CORE_FACING));
    return SHADE_TONE * shaded + CORE_TONE * core;
}

// Hollows are darker, and the more so in shade.
float deepened_in_hollows(float tone) {
    const vec2 HOLLOW_RAMP = vec2(0.01, 0.1);
    const float HOLLOW_GAIN = 0.3, LIT_HOLLOW_TONE = 0.4;
    vec3 turn = unpack_bend(lookup(bend, gl_FragCoord.xy / float(form_cell)));
    float hollow = ramp(HOLLOW_RAMP.x, HOLLOW_RAMP.y, turn.x + turn.y);
    return tone + HOLLOW_GAIN * hollow * (LIT_HOLLOW_TONE + tone);
}

float darkened_by_albedo(float tone, vec3 albedo) {
    const vec2 BLACK_TO_WHITE = vec2(0.05, 0.75);
    const float PAPER_LEFT_BY_BLACK = 0.22;
    float pale = ramp(BLACK_TO_WHITE.x, BLACK_TO_WHITE.y, luminance(albedo));
    return 1.0 - (1.0 - tone) * mix(PAPER_LEFT_BY_BLACK, 1.0, pale);
}

void main() {
    const float UNLIT_TONE = 0.25, MOST_TONE = 0.99;  // The limit keeps pow() defined.
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float cover = cover_at(pixel), tone = UNLIT_TONE;
    if (cover == 0.0) discard;
#if PHOTO
    tone = tone_of_photo();
#else
#if LIGHTING
    Surface here = surface_at(pixel);
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    tone = deepened_in_hollows(tone_of_light(shade(pixel, position, broad_normal(here), 1.0)));
#endif
    tone = darkened_by_albedo(tone, mean_albedo(pixel));
#endif
    result = vec4(1.0 - pow(1.0 - min(tone, MOST_TONE), darkness), 0.0, 0.0, 1.0) * cover;
}
