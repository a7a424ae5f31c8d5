// Edgels in a photograph. Each one's weight is the chance that it lies on the boundary of a thing,
// and not in its texture, after Martin, Fowlkes and Malik, "Learning to Detect Natural Image
// Boundaries Using Local Brightness, Color, and Texture Cues". The cues are compared across the
// edge at three scales.
#include "effects/inking/color_edges.glsl"
#include "lib/surface.glsl"

uniform sampler2D middle, broad;  // further blurs of `image`; all have roughness in alpha
uniform vec2 to_surface;          // from this page to that of the surface, which may be larger
out vec4 result;

// The weight of each cue's logarithm: a logistic fit to half of 40 photographs of the BSDS500.
const float BIAS = 4.7, THIN_LINE = 0.3;
const float SHARP_CONTRAST = 0.27, BROAD_CONTRAST = 0.54, CHANGE_ALONG = 0.25, HUE_CHANGE = 0.81;
const vec2 ROUGHNESS_CHANGE = vec2(0.52, 0.31);  // at the middle and the broad scale
const float ROUGH_ON_EDGE = 3.36, ROUGHER_SIDE = -2.65, SMOOTHER_BROAD_SIDE = -0.76;
const float AT_BORDER = -1.39, BORDER_PIXELS = 8.0;

// How far to each side each cue looks, in reference pixels.
const float NEAR = 2.5, ALONG = 6.0, MIDDLE = 7.0, BROAD = 16.0;

float of_change(float change) { return log(change + 0.02); }
float of_roughness(float roughness) { return log(roughness + 0.05); }

// A colour without its brightness, so that shade does not count.
vec3 hue_of(vec3 color) {
    const float DARKNESS_DAMPING = 0.15;
    return (color - luminance(color)) / (luminance(color) + DARKNESS_DAMPING);
}

// `far` is the broad roughness on its two sides.
float log_odds(ColorEdge edge, vec2 page, vec2 far) {
    const float LEAST_HUE_CHANGE = 0.03;
    vec2 across = edge.across * unit, along = ALONG * npr_quarter_turn(across);
    vec4 a = on_page(middle, page - MIDDLE * across), b = on_page(middle, page + MIDDLE * across);
    vec2 short_arm = NEAR * across;
    vec4 step_across = on_page(middle, page + short_arm) - on_page(middle, page - short_arm);
    vec4 step_along = on_page(middle, page + along) - on_page(middle, page - along);
    vec2 inset = min(page, page_size - page);
    return BIAS + THIN_LINE * float(edge.line > 0.0) +
           SHARP_CONTRAST * of_change(max(edge.border, edge.line)) +
           BROAD_CONTRAST * of_change(contrast(step_across.rgb)) +
           CHANGE_ALONG * of_change(contrast(step_along.rgb)) +
           HUE_CHANGE * log(distance(hue_of(a.rgb), hue_of(b.rgb)) + LEAST_HUE_CHANGE) +
           ROUGHNESS_CHANGE.x * of_change(abs(a.a - b.a)) +
           ROUGHNESS_CHANGE.y * of_change(abs(far.x - far.y)) +
           ROUGH_ON_EDGE * of_roughness(on_page(middle, page).a) +
           ROUGHER_SIDE * of_roughness(max(a.a, b.a)) +
           SMOOTHER_BROAD_SIDE * of_roughness(min(far.x, far.y)) +
           AT_BORDER * ramp(BORDER_PIXELS, 0.0, min(inset.x, inset.y));
}

// Depth says whether two things meet at an edge of colour, and colour says exactly where.
float odds_from_depth(vec2 page, vec2 across) {
#if DEPTH_HELPS
    const float ASIDE = 5.0;                    // in reference pixels, past a sensor's ragged edge
    const vec2 FLAT_TO_STEP = vec2(4.0, 16.0);  // the same, of depth
    const vec2 ODDS = vec2(-0.5, 2.2);          // on one surface, and at a step
    vec2 arm = ASIDE * unit * across;
    Surface a = surface_at(ivec2((page - arm) * to_surface));
    Surface b = surface_at(ivec2((page + arm) * to_surface));
    Surface beyond = surface_at(ivec2((page + 3.0 * arm) * to_surface));
    if (a.id == 0.0 || b.id == 0.0 || beyond.id == 0.0) return 0.0;
    float change = planar_depth(a.depth) - 2.0 * planar_depth(b.depth) + planar_depth(beyond.depth);
    float gap = abs(planar_depth(a.depth) - planar_depth(b.depth));
    change = min(abs(change), gap) - 2.0 * depth_noise;
    float height = change / pixel_pitch * (ORTHOGRAPHIC == 1 ? 1.0 : b.depth) / unit;
    return mix(ODDS.x, ODDS.y, ramp(FLAT_TO_STEP.x, FLAT_TO_STEP.y, height));
#else
    return 0.0;
#endif
}

void main() {
    const float FAINTEST = 0.012, LEAST_CHANCE = 0.04;
    // A crisp mark on a smooth ground, such as an eye or a letter, is no boundary but must stay.
    const vec2 MARK_CONTRAST = vec2(0.06, 0.35), ROUGH_TO_SMOOTH = vec2(0.36, 0.22);
    const float MARK_CHANCE = 0.55;
    ColorEdge edge = find_color_edge(fetch(image, ivec2(gl_FragCoord.xy)).rgb);
    float height = max(edge.border, edge.line);
    if (height < FAINTEST) discard;
    // Round the subject of buffers there is only a backdrop.
    if (ON_SUBJECT == 1 && surface_at(ivec2(gl_FragCoord.xy)).id == 0.0) discard;
    vec2 page = gl_FragCoord.xy + edge.offset;
    vec2 arm = BROAD * unit * edge.across;
    vec2 far = vec2(on_page(broad, page - arm).a, on_page(broad, page + arm).a);
    float odds = log_odds(edge, page, far) + odds_from_depth(page, edge.across);
    float chance = max(1.0 / (1.0 + exp(-odds)),
                       MARK_CHANCE * ramp(MARK_CONTRAST.x, MARK_CONTRAST.y, height) *
                           ramp(ROUGH_TO_SMOOTH.x, ROUGH_TO_SMOOTH.y, min(far.x, far.y)));
    result = pack_edgel(edge.offset, edge.across, chance * step(LEAST_CHANCE, chance));
}
