// Ink painting: a contour, brush marks and washes on paper, fading into mist with distance.
#include "styles/ink/terrain.glsl"
#include "lib/cover.glsl"
#include "lib/fixed_tones.glsl"
#include "lib/focus.glsl"
#include "lib/lines.glsl"
#include "lib/objects.glsl"
#include "lib/paper.glsl"
#include "lib/spots.glsl"

// The values of LAYER. The feature layer is the method's two look-ups alone.
#define PICTURE_LAYER 0
#define CONTOUR_LAYER 1
#define FEATURE_LAYER 2
#define WASH_LAYER 3

uniform sampler2D measures, tones, contour, washes, values, haloes, ridges, ink_texture;
uniform vec3 line_color;
uniform float cell, wash, bleed, dryness, mist;
out vec4 result;

float looked_up(float u, float v) {
    vec2 size = vec2(textureSize(ink_texture, 0));
    return lookup(ink_texture, vec2(u, v) * (size - 1.0) + 0.5).r;
}

// The share of a mark that the bristles lay. Its streaks run along the level lines of `measure`.
float dry_brush(Mark mark, float measure, Paper paper, float thirst) {
    const float BRISTLE_FREQUENCY = 16.0, TOOTH_GAIN = 0.7;
    const vec3 STREAK_FREQUENCY = vec3(6.0, 5.0, 4.0);
    const vec2 WET_TO_DRY = vec2(0.35, 0.8);
    const float DRYNESS_GAIN = 1.1, STREAK_SOFTNESS = 0.25, INK_IN_GAPS = 0.3;
    float streaks = mark_noise(mark, BRISTLE_FREQUENCY, STREAK_FREQUENCY * measure).x;
    float bristle = streaks + TOOTH_GAIN * paper.tooth;
    float dry = DRYNESS_GAIN * dryness * smoothstep(WET_TO_DRY.x, WET_TO_DRY.y, thirst);
    return mix(INK_IN_GAPS, 1.0, ramp(dry - STREAK_SOFTNESS, dry, bristle));
}

// Marks are paler in the light, and where the surface faces the viewer and they lose direction.
float mark_strength(Surface here, float tone) {
    const vec2 LIT_TO_SHADED = vec2(0.05, 0.45), HEAD_ON_RAMP = vec2(0.8, 0.97);
    const float LIT_STRENGTH = 0.5, HEAD_ON_STRENGTH = 0.25;
    vec3 eye = toward_eye(view_position(gl_FragCoord.xy, here.depth));
    float facing = here.id > 0.0 ? dot(here.normal, eye) : 0.0;
    // An unlit surface has its form painted on, and its curvature was never meant to be seen.
    if (here.id > 0.0 && is_unlit(here.id)) return 0.0;
    return mix(LIT_STRENGTH, 1.0, ramp(LIT_TO_SHADED.x, LIT_TO_SHADED.y, tone)) *
           mix(1.0, HEAD_ON_STRENGTH, ramp(HEAD_ON_RAMP.x, HEAD_ON_RAMP.y, facing));
}

// Strokes of four values, each over the last, as the paper takes them up.
float wash_ink(Paper paper) {
    const vec4 INKS = vec4(0.33, 0.5, 0.8, 0.8);
    const float WASH_GAIN = 2.0, DRIFT = 3.0;  // the second in reference pixels
    const float TOOTH_MOTTLE = 0.16, FIBRE_MOTTLE = 0.08, HALO = 0.35;
    vec2 page = gl_FragCoord.xy + bleed * unit * DRIFT * paper.drift;
    vec4 laid = max(lookup(values, page), HALO * min(bleed, 1.0) * on_page(haloes, page));
    laid *= 1.0 + TOOTH_MOTTLE * paper.tooth + FIBRE_MOTTLE * paper.fibre;
    vec4 through = pow(1.0 - min(INKS * laid, 0.98), vec4(WASH_GAIN * wash));
    return 1.0 - through.r * through.g * through.b * through.a;
}

// The share of ink that mist hides, at this distance behind the focus.
float mist_at(float behind) {
    const float THICKEST_AT = 0.9;
    return ON_SURFACE == 1 ? mist * smoothstep(0.0, THICKEST_AT, behind) : 0.0;
}

// Hills get texture strokes and moss dots, and all on them fades into mist at their feet.
void paint_terrain(Mark mark, Surface here, Paper paper, float tone, inout float brushed,
                   inout float clarity, inout float line) {
    const vec2 CLEAR_TO_MIST = vec2(0.05, 0.85), LINE_IN_MIST = vec2(0.5, 1.0);
    const float SHADE_STROKES = 1.5, OWNER_ASIDE = 5.0;  // the second in reference pixels
    vec2 aside = vec2(0.0, OWNER_ASIDE * unit);
    vec3 hill = lookup(ridges, gl_FragCoord.xy / cell).rgb;
    vec3 below = lookup(ridges, (gl_FragCoord.xy + aside) / cell).rgb;
    float is_beside_hill = max(below.b, lookup(ridges, (gl_FragCoord.xy - aside) / cell).b);
    float fibres = texture_strokes(mark, here, saturate(SHADE_STROKES * tone));
    fibres *= 1.0 + paper.tooth;
    float marks = here.id > 0.0 ? min(max(fibres, moss_dots(mark, hill.r)), 1.0) : 0.0;
    brushed = max(brushed, hill.b * marks);
    float misty = min(2.0 * mist, 1.0);
    clarity *= 1.0 - misty * is_beside_hill * smoothstep(CLEAR_TO_MIST.x, CLEAR_TO_MIST.y, hill.g);
    line *= 1.0 - misty * is_beside_hill * smoothstep(LINE_IN_MIST.x, LINE_IN_MIST.y, below.g);
}

void main() {
    const float LOAD_FREQUENCY = 7.0, LOAD_NOISE_OFFSET = 11.0;  // The load is the brush's ink.
    const float MARK_BLEED = 1.5, WASH_BLEED = 4.5;              // in reference pixels
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Paper paper = paper_at(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    Mark mark = mark_at(gl_FragCoord.xy, here.depth);
    vec2 load = mark_noise(mark, LOAD_FREQUENCY, vec3(LOAD_NOISE_OFFSET));

    vec4 measure = lookup(measures, gl_FragCoord.xy + bleed * unit * MARK_BLEED * paper.drift);
    vec2 u = measure.rg / max(measure.a, 1e-3);
    float marks = measure.a * (1.0 - looked_up(u.x, load.x) * looked_up(u.y, load.x));
    // On the waist of a turned shape the radial feature is high too, but there is no fold to mark.
    const vec2 ROUND_TO_HOLLOW = vec2(0.42, 0.52);
    float hollow = ramp(ROUND_TO_HOLLOW.x, ROUND_TO_HOLLOW.y, measure.b / max(measure.a, 1e-3));
    float rim = measure.a * (1.0 - looked_up(u.x, load.x));
    // The contour has its own stroke, and a second along the rim would only shade it.
    const float RIM_INK = 0.25;
    float inner = saturate((marks - rim) / max(1.0 - rim, 1e-3));
    float brushed = max(RIM_INK * rim, RADIAL == 1 && ON_SURFACE == 1 ? hollow * inner : inner);
    brushed *= dry_brush(mark, min(u.x, u.y), paper, load.y);

    vec4 wet = lookup(washes, (gl_FragCoord.xy + bleed * unit * WASH_BLEED * paper.drift) / cell);
    if (ON_SURFACE == 1) brushed *= mark_strength(here, wet.a);
#if PHOTO
    // The brush's tip marks each cleft.
    const float CLEFT_INK = 0.85;
    const vec2 FAINT_TO_CLEFT = vec2(0.2, 0.4), LIGHT_TO_DARK = vec2(0.25, 0.5);
    vec4 seen = on_page(tones, gl_FragCoord.xy);
    float cleft = smoothstep(FAINT_TO_CLEFT.x, FAINT_TO_CLEFT.y, seen.g);
    brushed = max(brushed, CLEFT_INK * cleft * ramp(LIGHT_TO_DARK.x, LIGHT_TO_DARK.y, seen.r));
#endif
    float washed = wash_ink(paper);

    float clarity = 1.0 - mist_at(saturate(behind_focus(here.depth)) * float(here.id > 0.0));
    vec2 stroke = fetch(contour, pixel).rg;
    float line = stroke.r * (1.0 - mist_at(stroke.g));
#if TERRAIN
    paint_terrain(mark, here, paper, wet.a, brushed, clarity, line);
#endif
    // An outline is fuller on a spot's paler rim, or flecks of paper would show between the two.
    const float SPOT_INK = 0.93, RIM_DARKENING = 0.6, RIM_GAIN = 2.0;
    vec3 albedo = mean_albedo(pixel);
    float spot = dark_spot(albedo, gl_FragCoord.xy) * allows_spots(here);
    // So is what is black in a texture, such as an eye, however large.
    const vec2 DARK_TO_BLACK = vec2(0.2, 0.14);
    float black = ramp(DARK_TO_BLACK.x, DARK_TO_BLACK.y, max(albedo.r, max(albedo.g, albedo.b)));
    if (!has_one_color(here.id)) spot = max(spot, black *
                                            (0.85 + 0.3 * (load.y - 0.5) + 0.2 * paper.tooth));
    float by_rim = line * RIM_GAIN * dark_spot(RIM_DARKENING * albedo, gl_FragCoord.xy);
    by_rim *= allows_spots(here);
    float given = fixed_tone(gl_FragCoord.xy);
    if (given >= 0.0) {
        const float TOOTH_UNEVENNESS = 0.3, LOAD_UNEVENNESS = 0.15;
        washed = unevenly(given, TOOTH_UNEVENNESS * paper.tooth + LOAD_UNEVENNESS * (load.x - 0.5));
        brushed = 0.0, clarity = 1.0;
    } else if (here.id > 0.0 && PHOTO == 0) {
        line = max(line, SPOT_INK * saturate(spot + by_rim));
    }
    vec3 color = mix(line_color, line_color_at(gl_FragCoord.xy, line_color), saturate(2.0 * line));
#if LAYER == PICTURE_LAYER
    float ink = 1.0 - (1.0 - line) * (1.0 - brushed * clarity) * (1.0 - washed * clarity);
    vec3 through = mix(vec3(1.0), color, ink) * mix(vec3(1.0), wet.rgb, clarity);
    result = on_paper(paper, through, cover_at(pixel));
#else
    if (ANTIALIAS == 0) line = step(0.5, line);
    float ink = LAYER == CONTOUR_LAYER ? line : LAYER == FEATURE_LAYER ? marks : washed;
#if !IS_OVERHANG
    color = vec3(0.0);
#endif
    result = on_background(vec4(color, 1.0) * ink);
#endif
}
