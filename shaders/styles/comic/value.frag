// The comic's lighting model, as a flat grey picture: (value, hatch angle, 0, cover).
#include "styles/comic/steering.glsl"
#include "lib/bend.glsl"
#include "lib/broad_normal.glsl"
#include "lib/crowding.glsl"
#include "lib/darks.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/shading.glsl"

uniform sampler2D bend;
uniform vec2 bands;      // near, far
uniform float ambient, highlight, blacks, material_tone;
out vec4 result;

const float DIFFUSE_WEIGHT = 0.45;  // with the default ambient level, full light is paper white
const float FULL_LIGHT = 0.66;      // n.l from which the top band would hold with endless bands
const float MOST_FLAT_BEND = 0.008;

// A subject (p near 1) is light where its surroundings are dark, and dark where they are light.
float ambient_term(float p) { return p + ambient - 2.0 * p * ambient; }

float diffuse_term(float diffuse, float depth) {
    float level = saturate(diffuse / FULL_LIGHT);
#if BANDED
    float count = floor(mix(bands.x, bands.y, saturate(behind_focus(depth))) + 0.5);
    level = min(floor(level * count), count - 1.0) / (count - 1.0);
#endif
    return DIFFUSE_WEIGHT * level;
}

// Pale colours stay paper white, and the rest take one of a few tones.
float own_tone(vec3 albedo) {
    float grey = exposed(sqrt(luminance(albedo * albedo)));
#if BANDED
    // Each is the grey at which a class starts, and the tone that it gets.
    const vec2 PALE = vec2(0.66, 1.0), LIGHT = vec2(0.46, 0.82);
    const vec2 MEDIUM = vec2(0.28, 0.62), DARK = vec2(0.14, 0.3);
    grey = grey > PALE.x   ? PALE.y
         : grey > LIGHT.x  ? LIGHT.y
         : grey > MEDIUM.x ? MEDIUM.y
         : grey > DARK.x   ? DARK.y
                           : 0.0;
#endif
    return mix(1.0, grey, material_tone);
}

// How the surface curves: the sum of its two curvatures, positive if hollow, and their size.
vec2 curvature() {
#if SMOOTHED
    vec3 turn = unpack_bend(lookup(bend, gl_FragCoord.xy / float(form_cell)));
    return vec2(turn.x + turn.y, length(turn));
#else
    return vec2(0.0);
#endif
}

// Solid black goes where the surface turns furthest from the light, and sooner if it is dark or
// hollow.
bool is_solid_black(float diffuse, float facing, float tone, float hollow) {
    const float MOST_DIFFUSE = 0.1;
    const float BLACK_SPAN = 2.55;  // of n.l up from -1, on a black surface with `blacks` at 1
    bool deep = diffuse < MOST_DIFFUSE && facing < blacks * (BLACK_SPAN - tone + hollow) - 1.0;
    return deep && blacks > 0.0;
}

// A black thing stays solid black, but for a sheen where its curves meet the light.
float sheen_on_black(float diffuse, float bend_size) {
    const float LEAST_BEND = 1e-3;
    const vec2 SHEEN_LIGHT = vec2(0.45, 0.88), SHEEN_VALUES = vec2(0.3, 0.25);
    return bend_size > LEAST_BEND ? dot(step(SHEEN_LIGHT, vec2(diffuse)), SHEEN_VALUES) : 0.0;
}

// In a place, a flat face is likely to be a wall. In solid black it would swallow all its lines.
bool is_wall(float bend_size, float tone) {
    const float DARK_TONE = 0.5;
    return scenery() > 0.5 && bend_size < MOST_FLAT_BEND && tone > DARK_TONE;
}

// The distance is drawn in lighter screens, and the far distance in lines alone.
float through_haze(float value, float depth) {
    const vec2 HAZY_AND_FAR = vec2(0.5, 1.0);
    const float HAZY_LIGHTENING = 0.42, FAR_LIGHTENING = 0.3;
    float thickness = haze(depth);
    vec2 reached = BANDED == 1 ? step(HAZY_AND_FAR, vec2(thickness)) : vec2(thickness);
    value = mix(value, 1.0, HAZY_LIGHTENING * reached.x);
    return min(value + FAR_LIGHTENING * reached.y, 1.0);
}

// Where there is no room for a screen between the lines, light goes white and dark goes black.
float without_screen(float value, float tone) {
    const float WHITE_VALUE = 0.7, BLACK_VALUE = 0.5, DARK_TONE = 0.7;
    return value > WHITE_VALUE ? 1.0 : tone < DARK_TONE && value < BLACK_VALUE ? 0.0 : value;
}

// On small or round forms, several hatch angles would make a patchwork.
float steering(vec3 normal, float crowded, float bend_size) {
    const float MOST_CROWDING = 0.1;
    return crowded > MOST_CROWDING || bend_size > MOST_FLAT_BEND ? MAIN_HATCH : hatch_for(normal);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    if (here.id == 0.0) discard;
    float tone = own_tone(mean_albedo(pixel));
    result = vec4(tone, MAIN_HATCH, 0.0, 1.0);
#if LIGHTING
    const vec2 HOLLOW_RAMP = vec2(0.01, 0.08);
    const float HOLLOW_DIMMING = 0.5, SCREENLESS_CROWDING = 0.5, HIGHLIGHT_GLEAM = 0.7;
    Material material = material_of(here.id);
    vec3 normal = broad_normal(here), position = view_position(gl_FragCoord.xy, here.depth);
    vec2 curved = curvature();
    float hollow = ramp(HOLLOW_RAMP.x, HOLLOW_RAMP.y, curved.x);
    Shading light = shade(pixel, position, normal, material.shininess);
    float lit = BANDED == 1 && MANY_LIGHTS == 0 ? step(0.5, light.lit) : light.lit;
    float diffuse = luminance(light.diffuse) * lit * (1.0 - HOLLOW_DIMMING * hollow);
    float gleam = highlight * material.specular * luminance(light.specular) * lit;

    float brightness = ambient_term(material.subject) + diffuse_term(diffuse, here.depth);
    float value = tone * min(brightness, 1.0);
    bool black = is_solid_black(diffuse, light.facing, tone, hollow);
    if (black && (is_figure(here.id) || !is_wall(curved.y, tone))) value = 0.0;
#if DARK_OBJECTS
    if (is_dark(here.id)) value = max(value, sheen_on_black(diffuse, curved.y));
#endif
    value = through_haze(value, here.depth);
    float crowded = crowding();
    if (BANDED == 1 && crowded > SCREENLESS_CROWDING) value = without_screen(value, tone);
    value += BANDED == 1 ? step(HIGHLIGHT_GLEAM, gleam) : gleam;
    result.rg = vec2(saturate(value), steering(normal, crowded, curved.y));
#endif
}
