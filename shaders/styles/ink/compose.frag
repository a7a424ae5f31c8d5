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

uniform sampler2D measures, tones, contour, washes, ridges, ink_texture;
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

// A wet patch: one side dries to a darker rim, and the other fades into the paper.
float puddle(float depth, float wetness) {
    const float DRY_SOFTNESS = 0.04, WET_SOFTNESS = 0.26, RIM_GAIN = 0.5, RIM_DEPTH = 0.09;
    float soft = mix(DRY_SOFTNESS, WET_SOFTNESS, wetness);
    float rim = RIM_GAIN * (1.0 - wetness) * ramp(RIM_DEPTH, 0.0, depth);
    return smoothstep(0.0, soft, depth) * (1.0 + rim);
}

// A graded first wash, and three puddles laid over it.
float wash_ink(float tone, Paper paper) {
    const vec2 GRADED_TONES = vec2(0.08, 0.72), DRY_TO_WET = vec2(0.3, 0.7);
    const vec3 PUDDLE_TONES = vec3(0.27, 0.5, 0.74), PUDDLE_INKS = vec3(0.1, 0.14, 0.3);
    const float GRADED_INK = 0.24, WASH_GAIN = 2.0, WETNESS_WAVELENGTH = 50.0;
    const float FIBRE_BLEED = 0.03, TOOTH_BLEED = 0.035, TOOTH_MOTTLE = 0.25, FIBRE_MOTTLE = 0.08;
    // Bleeding alone must not start a puddle on bare paper.
    float creep = bleed * (FIBRE_BLEED * paper.fibre + TOOTH_BLEED * paper.tooth);
    float depth = tone + min(creep, PUDDLE_TONES.x);
    float damp = noise(gl_FragCoord.xy / (WETNESS_WAVELENGTH * unit)).x;
    float wetness = smoothstep(DRY_TO_WET.x, DRY_TO_WET.y, damp);
    float laid = GRADED_INK * smoothstep(GRADED_TONES.x, GRADED_TONES.y, tone) +
                 PUDDLE_INKS.x * puddle(depth - PUDDLE_TONES.x, wetness) +
                 PUDDLE_INKS.y * puddle(depth - PUDDLE_TONES.y, 1.0 - wetness) +
                 PUDDLE_INKS.z * puddle(depth - PUDDLE_TONES.z, wetness);
    float mottle = 1.0 + TOOTH_MOTTLE * paper.tooth + FIBRE_MOTTLE * paper.fibre;
    return min(WASH_GAIN * wash * laid * mottle, 1.0);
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
    float brushed = RADIAL == 1 && ON_SURFACE == 1 ? mix(rim, marks, hollow) : marks;
    brushed *= dry_brush(mark, min(u.x, u.y), paper, load.y);

    vec4 wet = lookup(washes, (gl_FragCoord.xy + bleed * unit * WASH_BLEED * paper.drift) / cell);
    if (ON_SURFACE == 1) brushed *= mark_strength(here, wet.a);
#if PHOTO
    // Among detail the brush is drier, so washes keep their edges and its tip marks each cleft.
    const float BUSY_WASH = 0.95, CLEFT_INK = 0.85;
    const vec2 FAINT_TO_CLEFT = vec2(0.2, 0.4), LIGHT_TO_DARK = vec2(0.25, 0.5);
    vec4 seen = on_page(tones, gl_FragCoord.xy);
    wet.a = mix(wet.a, BUSY_WASH * seen.r, seen.b);
    float cleft = smoothstep(FAINT_TO_CLEFT.x, FAINT_TO_CLEFT.y, seen.g);
    brushed = max(brushed, CLEFT_INK * cleft * ramp(LIGHT_TO_DARK.x, LIGHT_TO_DARK.y, seen.r));
#endif
    float washed = wash_ink(wet.a, paper);

    float clarity = 1.0 - mist_at(saturate(behind_focus(here.depth)) * float(here.id > 0.0));
    vec2 stroke = fetch(contour, pixel).rg;
    float line = stroke.r * (1.0 - mist_at(stroke.g));
#if TERRAIN
    paint_terrain(mark, here, paper, wet.a, brushed, clarity, line);
#endif
    // An outline is fuller on a spot's paler rim, or flecks of paper would show between the two.
    const float SPOT_INK = 0.93, RIM_DARKENING = 0.6, RIM_GAIN = 2.0;
    vec3 albedo = mean_albedo(pixel);
    float spot = dark_spot(albedo, gl_FragCoord.xy) * receding_detail(here.depth);
    float by_rim = line * RIM_GAIN * dark_spot(RIM_DARKENING * albedo, gl_FragCoord.xy);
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
