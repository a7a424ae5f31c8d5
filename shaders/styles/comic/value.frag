// A panel in flat greys: the surface's own tone, then light, solid blacks, haze and highlights.
// It writes (value, hatch angle, region tag, cover).
#include "styles/comic/blacks.glsl"
#include "styles/comic/haze.glsl"
#include "styles/comic/lighting.glsl"
#include "styles/comic/local_tone.glsl"
#include "styles/comic/region_tags.glsl"
#include "styles/comic/steering.glsl"
#include "lib/broad_normal.glsl"
#include "lib/darks.glsl"
#include "lib/screen_curvature.glsl"
#include "lib/shading.glsl"
#include "lib/spots.glsl"

uniform sampler2D screen_curvature;
uniform float highlight;
out vec4 result;

// How the surface curves: the sum of its two curvatures, positive if hollow, and their size.
vec2 curvature(Surface here) {
#if SMOOTHED && BY_TAPS
    vec3 turn = curvature_by_taps(here);
#elif SMOOTHED
    vec3 turn = unpack_curvature(lookup(screen_curvature, gl_FragCoord.xy / float(coarse_cell)));
#else
    vec3 turn = vec3(0.0);
#endif
    return vec2(turn.x + turn.y, length(turn));
}

// How far a surface counts as a flat face, 0..1. As the light turns, a border between tones moves
// across a curve, but a flat face would flip, so its borders are eased. That is done only on the
// tone scale: bands that were asked for are kept exactly. Noisy normals would make blotches.
float flat_share(float curvature) {
    const vec2 CURVED_TO_FLAT = vec2(0.002, 0.0005);
    float flatness = depth_noise > 0.0 ? 0.0 : ramp(CURVED_TO_FLAT.x, CURVED_TO_FLAT.y, curvature);
    return TONE_SCALE == 1 && SMOOTHED == 1 && BY_AMBIENT == 0 ? flatness : 0.0;
}

void main() {
    vec2 page = fragment_on_page();
    ivec2 pixel = ivec2(page);
    Surface here = surface_at(pixel);
    if (here.id == 0.0) discard;
    vec3 albedo = mean_albedo(pixel);
    LocalTone own = local_tone(albedo, here);
    int tag = own.skin > 0.5 ? NPR_ON_SKIN : own.level >= 2.0 ? NPR_ON_DARK : 0;
    result = vec4(own.grey, MAIN_HATCH, region_tag(pixel, tag, own.grey, own.is_worn), 1.0);
#if LIGHTING
    const vec2 HOLLOW_RAMP = vec2(0.01, 0.08);
    const float HOLLOW_DIMMING = 0.5, HIGHLIGHT_GLEAM = 0.7, GLEAM_A_FACING = 8.0;
    const float FLAT_WHITENING = 0.45;
    const float DARKEST_SCREEN = 0.15;  // Any darker would print as black with specks in it.
    const float DEEP_MARGIN = 0.25, SKIN_MARGIN = 0.6, FLAT_EASE = 0.07;  // of n.l
    Material material = material_of(here.id);
    vec3 normal = broad_normal(here), position = view_position(page, here.depth);
    vec2 curved = curvature(here);
    float hollow = ramp(HOLLOW_RAMP.x, HOLLOW_RAMP.y, curved.x);
    if (NPR_FACETS == 1 && is_faceted(here.id)) hollow = 0.0;  // or each edge would get a bar
    Shading light = shade(pixel, position, normal, material.shininess);
    float lit = BANDED == 1 && MANY_LIGHTS == 0 ? step(0.5, light.lit) : light.lit;
    float diffuse = luminance(light.diffuse) * lit * (1.0 - HOLLOW_DIMMING * hollow);
    float gleam = highlight * material.specular * luminance(light.specular) * lit;

    float margin = short_of_black(diffuse, light.facing, own.grey, hollow);
    float kept_light = max(own.skin, is_unlit(here.id) ? saturate(2.0 - own.level) : 0.0);
    if (material_tone > 0.0) margin += SKIN_MARGIN * kept_light;
    float flatness = flat_share(curved.y), ease = FLAT_EASE * flatness;
    // Unlit skin has its shade painted on, and gets no more. Nor does skin in a fast frame.
    float banded = diffuse_term(diffuse, here.depth, ease);
    bool stays_white = is_unlit(here.id) || BARE_SKIN == 1;
    banded = mix(banded, 1.0, stays_white ? own.skin : 0.0);
    // Noisy normals would speckle deep shade.
    float deep = depth_noise == 0.0 ? eased_step(margin, DEEP_MARGIN, ease) : 0.0;
    if (BARE_SKIN == 1) deep *= 1.0 - own.skin;
    float value = shaded(own, banded, material.subject, deep);
    value *= mix(spared_as_wall(here.id, curved.y, own.grey), 1.0, eased_step(0.0, margin, ease));
    if (TONE_SCALE == 1 && BY_AMBIENT == 0 && value < DARKEST_SCREEN) value = 0.0;
#if DARK_OBJECTS
    value = max(value, darkness(here.id) * sheen_on_black(diffuse, curved.y));
#endif
    value = through_haze(value, here.depth);
    // A highlight covers a flat face all at once, so there it only lightens the tone.
    float whitening = mix(1.0, FLAT_WHITENING, flatness);
    value += BANDED == 1 ? whitening * eased_step(HIGHLIGHT_GLEAM, gleam, GLEAM_A_FACING * ease)
                         : gleam;
    bool is_spot = dark_spot(albedo, page) * allows_spots(here) > 0.5;
    if (BANDED == 1 && is_spot && material_tone * blacks > 0.0) value = 0.0;
    // On round forms, several hatch angles would make a patchwork.
    bool is_round = curved.y > MOST_FLAT_CURVATURE;
    float steering = NPR_FAST == 1 || is_round ? MAIN_HATCH : hatch_for(normal);
    if (tag == 0 && light.lit < 0.5 && light.facing > 0.0 && value < 1.0) tag = NPR_IN_SHADOW;
    if (is_spot) tag = NPR_IN_SPOT;
    result.rgb = vec3(saturate(value), steering,
                      region_tag(pixel, tag, value, own.is_worn && value >= own.grey));
#endif
    result.g = with_paint(result.g, albedo, own.level);
    result = with_fixed_tone(page, result);
}
