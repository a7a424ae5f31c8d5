// A lit colour picture for a painter to work from: warm in the light, cool in the shade.
// With GLAZED, the shade is two flat washes with wandering borders, and highlights stay white.
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/paper.glsl"
#include "lib/shading.glsl"

uniform sampler2D photo;
uniform vec3 levels;
out vec4 result;

// An image's brightness, drawn toward a few pale washes. `chance` moves their borders.
vec3 glazed_photo(vec3 color, vec2 chance) {
    const float WASHES = 4.0, BORDER_WANDER = 0.3, BANDING = 0.75, CHROMA_GAIN = 1.15;
    const vec2 WASH_BORDER = vec2(0.42, 0.58);
    const float DARKEST = 0.24, LIGHTEST = 1.03;  // Past 1, the lightest parts are bare paper.
    float grey = luminance(color);
    float steps = WASHES * ramp(levels.x - 1e-3, levels.z, grey) + BORDER_WANDER * chance.x;
    float banded = (floor(steps) + smoothstep(WASH_BORDER.x, WASH_BORDER.y, fract(steps))) / WASHES;
    float value = mix(DARKEST, LIGHTEST, mix(grey, banded, BANDING));
    return min(value + (color - grey) * CHROMA_GAIN, 1.0);
}

// The colour is diluted in the light, and has one wash over it in half shade and two in full shade.
vec3 glazed_surface(vec3 color, float level, float gleam, vec2 chance) {
    const float BORDER_WANDER = 0.16, DILUTION = 0.1, LIT_DILUTION = 0.3;
    const vec2 LIT_BORDER = vec2(0.8, 0.86), HALF_SHADE_BORDER = vec2(0.5, 0.54);
    const vec2 SHADE_BORDER = vec2(0.14, 0.18), HIGHLIGHT_BORDER = vec2(0.15, 0.18);
    const vec3 HALF_SHADE_TINT = vec3(0.93, 0.91, 0.97), WHITE = vec3(1.0);
    const vec3 BLUE_SHADE = vec3(0.66, 0.7, 0.88), VIOLET_SHADE = vec3(0.8, 0.68, 0.8);
    level += BORDER_WANDER * chance.x;
    float lit = smoothstep(LIT_BORDER.x, LIT_BORDER.y, level);
    color = mix(color, WHITE, DILUTION + LIT_DILUTION * lit);
    float past_half_shade = smoothstep(HALF_SHADE_BORDER.x, HALF_SHADE_BORDER.y, level);
    color *= mix(sqrt(color) * HALF_SHADE_TINT, WHITE, past_half_shade);
    float past_shade = smoothstep(SHADE_BORDER.x, SHADE_BORDER.y, level);
    color *= mix(mix(BLUE_SHADE, VIOLET_SHADE, chance.y + 0.5), WHITE, past_shade);
    float highlight = smoothstep(HIGHLIGHT_BORDER.x, HIGHLIGHT_BORDER.y, gleam * (1.0 + chance.y));
    return mix(color, WHITE, highlight);
}

// Opaque paint under a warm key light, a cool sky and a brown ground.
vec3 opaque_surface(vec3 color, float level, float gleam, vec3 normal) {
    const vec3 GROUND_COLOR = vec3(0.36, 0.2, 0.15), SKY_COLOR = vec3(0.13, 0.19, 0.36);
    const vec3 KEY_COLOR = vec3(1.22, 1.08, 0.82);
    const float AMBIENT_GAIN = 0.62, GLEAM_GAIN = 1.8;
    vec3 ambient = mix(GROUND_COLOR, SKY_COLOR, 0.5 + 0.5 * normal.y);
    vec3 light = AMBIENT_GAIN * ambient + KEY_COLOR * level * mix(1.0, level, 0.5);
    return to_srgb(to_linear(color) * light + GLEAM_GAIN * gleam);
}

// A dark environment is painted in a higher key, or its shade would swallow what is in it.
vec3 raised_key(vec3 color) {
    const float RAISED_SHARE = 0.6, BLACK = 0.02;
    float grey = max(luminance(color), BLACK), raised = mix(grey, exposed(grey), RAISED_SHARE);
    return min(raised + (color - grey) * sqrt(raised / grey), 1.0);
}

// How much of what lies round a point is in front of it. Painters darken there, to part two things
// of one colour. After Luft, Colditz and Deussen, "Image Enhancement by Unsharp Masking the Depth
// Buffer".
float tucked_behind(Surface here) {
    const int DIRECTIONS = 4;
    const float REACH = 6.0;                    // in reference pixels
    const vec2 LEVEL_TO_TUCKED = vec2(1.0, 9.0);  // the same, of depth
    float sum = 0.0;
#pragma unroll 4
    for (int i = 0; i < DIRECTIONS; i++) {
        float angle = PI * float(i) / float(DIRECTIONS);
        vec2 arm = REACH * unit * vec2(cos(angle), sin(angle));
        Surface a = surface_at(ivec2(gl_FragCoord.xy + arm));
        Surface b = surface_at(ivec2(gl_FragCoord.xy - arm));
        float gap = (2.0 * here.depth - a.depth - b.depth) / (pixel_width(here.depth) * unit);
        if (a.id > 0.0 && b.id > 0.0) sum += ramp(LEVEL_TO_TUCKED.x, LEVEL_TO_TUCKED.y, gap);
    }
    return sum / float(DIRECTIONS);
}

void main() {
    const float WANDER_FREQUENCY = 9.0, UNLIT_LEVEL = 0.7;
    const float SHININESS_SCALE = 0.6;  // Painted highlights are broader than true ones.
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here;
    float cover = smooth_cover(pixel, here);
    if (cover == 0.0) discard;
    vec2 chance = mark_noise(mark_at(gl_FragCoord.xy, here.depth), WANDER_FREQUENCY, vec3(0)) - 0.5;
#if PHOTO
    vec3 color = on_page(photo, gl_FragCoord.xy).rgb;
    if (GLAZED == 1) color = glazed_photo(color, chance);
#else
    vec3 color = raised_key(mean_albedo(pixel));
    float level = UNLIT_LEVEL, gleam = 0.0;
#if LIGHTING
    Material material = material_of(here.id);
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    float shininess = SHININESS_SCALE * material.shininess;
    Shading light = shade(pixel, position, broad_normal(here), shininess);
    level = luminance(light.diffuse) * light.lit;
    gleam = material.specular * luminance(light.specular) * light.lit;
#endif
    color = GLAZED == 1 ? glazed_surface(color, level, gleam, chance)
                        : opaque_surface(color, level, gleam, here.normal);
#if LIGHTING && !GLAZED
    const float TUCKED_LOSS = 0.55, ENVIRONMENT_GAIN = 0.6;
    float lift = ENVIRONMENT_GAIN * (1.0 - luminance(color)) * level;
    color *= 1.0 + environment() * (lift - TUCKED_LOSS * tucked_behind(here));
#endif
    const vec3 AIR = GLAZED == 1 ? vec3(0.9, 0.92, 0.97) : vec3(0.56, 0.57, 0.58);
    const float MOST_HAZE = 0.6;
    color = mix(color, AIR, MOST_HAZE * haze(here.depth));
#endif
    result = vec4(clamp(color, 0.0, 1.0), 1.0) * cover;
}
