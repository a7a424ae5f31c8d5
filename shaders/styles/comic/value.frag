// The lighting model, as a flat grey picture: (value, hatch angle, role, cover).
#include "styles/comic/ladder.glsl"
#include "styles/comic/roles.glsl"
#include "styles/comic/steering.glsl"
#include "lib/bend.glsl"
#include "lib/broad_normal.glsl"
#include "lib/darks.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/shading.glsl"
#include "lib/skin.glsl"
#include "lib/spots.glsl"

uniform sampler2D bend;
uniform vec2 bands;      // near, far
uniform vec4 tone_limits;  // see tones.py
uniform float ambient, highlight, blacks, material_tone;
out vec4 result;

const float DIFFUSE_WEIGHT = 0.45;  // with an ambient level of 0.55, full light is paper white
// The n.l from which the top band would hold with endless bands.
const float FULL_LIGHT = BY_AMBIENT == 1 ? 0.66 : 0.46;
const float MOST_FLAT_BEND = 0.008;

// A subject (p near 1) is light where its surroundings are dark, and dark where they are light.
float ambient_term(float p) { return p + ambient - 2.0 * p * ambient; }

// From 0 in shade to 1 in full light.
float light_level(float diffuse, float depth) {
    float level = saturate(diffuse / FULL_LIGHT);
#if BANDED
    float count = floor(mix(bands.x, bands.y, saturate(behind_focus(depth))) + 0.5);
    level = min(floor(level * count), count - 1.0) / (count - 1.0);
#endif
    return level;
}

// The ground and the sky are what figures must stand out from, so they are kept light.
float backdrop_rung(float rung, Surface here) {
    const float LEVEL_COSINE = 0.95;
    if (NPR_SKY == 1 && is_sky(here.id)) return max(rung - 2.0, 0.0);
    bool is_level = (mat3(view_to_local) * here.normal).y > LEVEL_COSINE;
    bool is_ground = scenery() > 0.5 && is_level && !is_figure(here.id);
    return is_ground ? max(min(rung, 1.0), rung - 2.0) : rung;
}

// Skin and pale colours stay paper white, and the rest take one of a few tones.
float own_tone(vec3 albedo, Surface here, out float rung) {
    float grey = exposed(sqrt(luminance(albedo * albedo)));
    rung = is_skin(albedo) ? 0.0 : dot(step(vec4(grey), tone_limits), vec4(1.0));
    rung = backdrop_rung(rung, here);
    return mix(1.0, BANDED == 1 ? grey_of_rung(rung) : grey, material_tone);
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

// How far a surface is from solid black, in n.l. That goes where it turns furthest from the light,
// and sooner if it is dark or hollow.
float short_of_black(float diffuse, float facing, float tone, float hollow) {
    const float MOST_DIFFUSE = 0.1;
    const float BLACK_SPAN = 2.4;  // of n.l up from -1, on a black surface with `blacks` at 1
    float limit = blacks * (BLACK_SPAN - tone + hollow) - 1.0;
    return diffuse < MOST_DIFFUSE && blacks > 0.0 ? facing - limit : 1.0;
}

// The surface under its light: by the paper's model, or else some rungs down the ladder.
float shaded(float tone, float rung, float level, float subject, bool is_deep) {
#if BY_AMBIENT
    return tone * min(ambient_term(subject) + DIFFUSE_WEIGHT * level, 1.0);
#else
    float darkest = blacks > 0.0 && rung >= 2.0 ? BLACK_RUNG : BLACK_RUNG - 1.0;
    float drop = (1.0 - level) * (1.0 + subject) + float(is_deep);
    if (BANDED == 0 || material_tone < 1.0) return tone * grey_of_rung(drop);
    return grey_of_rung(min(rung + drop, max(rung, darkest)));
#endif
}

// A black thing stays solid black, but for a sheen where its curves meet the light.
float sheen_on_black(float diffuse, float bend_size) {
    const float LEAST_BEND = 1e-3;
    const vec2 SHEEN_LIGHT = vec2(0.45, 0.88), SHEEN_VALUES = vec2(0.3, 0.25);
    return bend_size > LEAST_BEND ? dot(step(SHEEN_LIGHT, vec2(diffuse)), SHEEN_VALUES) : 0.0;
}

// In a place, a flat face is likely to be a wall. In solid black it would swallow all its lines.
bool is_wall(float bend_size, float tone) {
    const float DARK_TONE = 0.3;
    return scenery() > 0.5 && bend_size < MOST_FLAT_BEND && tone > DARK_TONE;
}

// The distance is drawn in lighter screens, and the far distance in lines alone.
float through_haze(float value, float depth) {
    const float CLEAR_AIR = 0.3, STEPS_A_RUNG = 4.0;  // The steps print as a graded tone.
    const float HAZE_LIGHTENING = 0.7;
    float thickness = ramp(CLEAR_AIR, 1.0, haze(depth));
    if (BANDED == 0) return mix(value, 1.0, HAZE_LIGHTENING * thickness);
    if (thickness == 0.0) return value;
    vec4 between_rungs = vec4(grey_of_rung(0.5), grey_of_rung(1.5), grey_of_rung(2.5), SOLID_GREY);
    float rung = dot(step(vec4(value), between_rungs), vec4(1.0));
    float far = clamp(rung - 2.0, 0.0, 1.0), steps = rung > 1.0 ? 1.0 : STEPS_A_RUNG;
    return grey_of_rung(floor(mix(rung, far, thickness) * steps + 0.5) / steps);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    if (here.id == 0.0) discard;
    vec3 albedo = mean_albedo(pixel);
    float rung, tone = own_tone(albedo, here, rung);
    int role = is_skin(albedo) ? NPR_ON_SKIN : rung >= 2.0 ? NPR_ON_DARK : 0;
    result = vec4(tone, MAIN_HATCH, role_of(pixel, role, tone), 1.0);
#if LIGHTING
    const vec2 HOLLOW_RAMP = vec2(0.01, 0.08);
    const float HOLLOW_DIMMING = 0.5, HIGHLIGHT_GLEAM = 0.7;
    const float DEEP_MARGIN = 0.25, SKIN_MARGIN = 0.6;  // of n.l
    Material material = material_of(here.id);
    vec3 normal = broad_normal(here), position = view_position(gl_FragCoord.xy, here.depth);
    vec2 curved = curvature();
    float hollow = ramp(HOLLOW_RAMP.x, HOLLOW_RAMP.y, curved.x);
    if (NPR_FACETS == 1 && is_faceted(here.id)) hollow = 0.0;  // or each edge would get a bar
    Shading light = shade(pixel, position, normal, material.shininess);
    float lit = BANDED == 1 && MANY_LIGHTS == 0 ? step(0.5, light.lit) : light.lit;
    float diffuse = luminance(light.diffuse) * lit * (1.0 - HOLLOW_DIMMING * hollow);
    float gleam = highlight * material.specular * luminance(light.specular) * lit;

    float margin = short_of_black(diffuse, light.facing, tone, hollow);
    bool is_kept_light = is_skin(albedo) || (is_unlit(here.id) && rung < 2.0);
    if (is_kept_light && material_tone > 0.0) margin += SKIN_MARGIN;
    bool is_painted_skin = is_unlit(here.id) && is_skin(albedo);  // Its shade is painted on.
    float level = is_painted_skin ? 1.0 : light_level(diffuse, here.depth);
    bool is_deep = margin < DEEP_MARGIN && depth_noise == 0.0;  // noisy normals would speckle it
    float value = shaded(tone, rung, level, material.subject, is_deep);
    if (margin < 0.0 && (is_figure(here.id) || !is_wall(curved.y, tone))) value = 0.0;
#if DARK_OBJECTS
    if (is_dark(here.id)) value = max(value, sheen_on_black(diffuse, curved.y));
#endif
    value = through_haze(value, here.depth);
    value += BANDED == 1 ? step(HIGHLIGHT_GLEAM, gleam) : gleam;
    bool is_spot = dark_spot(albedo, gl_FragCoord.xy) * receding_detail(here.depth) > 0.5;
    if (BANDED == 1 && is_spot && material_tone * blacks > 0.0) value = 0.0;
    // On round forms, several hatch angles would make a patchwork.
    float steering = curved.y > MOST_FLAT_BEND ? MAIN_HATCH : hatch_for(normal);
    if (is_spot) role = NPR_IN_SPOT;
    result.rgb = vec3(saturate(value), steering, role_of(pixel, role, value));
#endif
}
