// Colours the cells of a surface. Light is cut into bands, and each band takes its colour from a
// ramp that runs from outline to highlight: cool below, and warm above.
#include "lib/objects.glsl"
#include "styles/pixel/dither.glsl"
#include "styles/pixel/marks.glsl"

uniform sampler2D looks, marks, swatches;
uniform sampler2D diffused;  // each cell's band, if the CPU has dithered them
uniform int split;           // cells of this pass to a side of one of those textures'
uniform float steps;         // between the bands
uniform vec3 line_color;     // negative to take it from the ramp
layout(location = 0) out vec4 banded;
layout(location = 1) out vec4 unbanded;

// At each stop of the ramp, the factors and the power of a colour.
const float STOPS[7] = float[](-0.9, -0.35, 0.0, 0.4, 0.75, 1.0, 1.35);
const vec4 SHAPES[7] = vec4[](vec4(0.2, 0.14, 0.26, 1.5), vec4(0.38, 0.31, 0.48, 1.55),
                              vec4(0.56, 0.51, 0.7, 1.45), vec4(0.77, 0.74, 0.85, 1.25),
                              vec4(0.95, 0.94, 0.95, 1.05), vec4(1.06, 1.05, 1.0, 0.9),
                              vec4(1.12, 1.12, 1.04, 0.4));

vec3 ramped(vec3 base, float level) {
    const float BLACK_LIFT = 0.03;
    vec4 shape = SHAPES[0];
#pragma unroll 6
    for (int i = 0; i < 6; i++) {
        shape += (SHAPES[i + 1] - SHAPES[i]) * ramp(STOPS[i], STOPS[i + 1], level);
    }
    return pow(mix(base, vec3(1.0), BLACK_LIFT), shape.www) * shape.rgb + BLACK_LIFT;
}

// The light at a cell near this one, in bands.
float light_at(ivec2 offset) {
    const vec2 SHADE_TO_FULL = vec2(0.04, 0.94);
    const float GRADES = 1000.0;  // Rounding leaves a flat face exactly even.
    ivec2 at = max(ivec2(gl_FragCoord.xy) + offset, 0) / split;
    float light = floor(saturate(npr_nearest(looks, at).r) * GRADES + 0.5) / GRADES;
    return steps * max(light - SHADE_TO_FULL.x, 0.0) / (SHADE_TO_FULL.y - SHADE_TO_FULL.x);
}

// The most that the light changes from a cell to its neighbours.
float change_at(ivec2 offset) {
    float most = 0.0;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        most = max(most, abs(light_at(offset + NEIGHBOURS[i]) - light_at(offset)));
    }
    return most;
}

// A cell that is unlike all four neighbours, and barely so, is a stray, and joins them.
float without_stray(float light) {
    vec4 around = vec4(light_at(NEIGHBOURS[0]), light_at(NEIGHBOURS[1]), light_at(NEIGHBOURS[2]),
                       light_at(NEIGHBOURS[3]));
    around = min(floor(around + 0.5), steps);
    float own = min(floor(light + 0.5), steps);
    float agreed = any(equal(around.yzw, around.xxx)) ? around.x : around.z;
    bool is_stray = !any(equal(around, vec4(own))) &&
                    dot(vec4(equal(around, vec4(agreed))), vec4(1)) > 1.0;
    return is_stray && abs(agreed - light) < 1.0 ? agreed : own;
}

float band_of(float light) {
#if DIFFUSED
    return floor(255.0 * fetch(diffused, ivec2(gl_FragCoord.xy)).r + 0.5);
#else
    float around = 0.0;
#pragma unroll 4
    for (int i = 0; i < 4; i++) around = max(around, change_at(NEIGHBOURS[i]));
    bool is_slow = change_at(ivec2(0)) > 0.0 && around < SLOW_CHANGE;
    bool is_dithered = DITHERED == EVERYWHERE || (DITHERED == ON_GRADIENTS && is_slow);
    float dithered = min(floor(light) + float(fract(light) > dither_cut()), steps);
    return is_dithered ? dithered : without_stray(light);
#endif
}

// The place on the ramp of a cell with this mark. `plain` is that of one with none.
float marked_level(float mark, float band, float plain) {
    float ridge = band < steps ? (band + 1.0) / steps : STOPS[6];
    return mark == SILHOUETTE ? STOPS[0]
         : mark == OVERLAP    ? (steps > 1.0 ? STOPS[1] : STOPS[0])
         : mark == RIDGE      ? ridge
         : mark == HOLLOW     ? max(band - 1.0, 0.0) / steps
                              : plain;
}

void main() {
    const float HIGHLIGHT_GLEAM = 0.19;
    ivec2 at = ivec2(gl_FragCoord.xy) / split;
    vec4 look = npr_nearest(looks, at);
    vec4 marked = npr_nearest(marks, at);
    float mark = marked.x * float(OUTLINE), light = light_at(ivec2(0)), band = band_of(light);
    if (look.a == 0.0 && !is_line(mark)) discard;
    vec3 base = fetch(swatches, ivec2(255.0 * (is_line(mark) ? marked.y : look.z) + 0.5, 0)).rgb;
    vec2 levels = look.y > HIGHLIGHT_GLEAM ? vec2(STOPS[6]) : vec2(band, light) / steps;
    float alpha = is_line(mark) ? 1.0 : COVERED_ALPHA;
    banded = vec4(ramped(base, marked_level(mark, band, levels.x)), alpha);
    if (UNBANDED == 1) unbanded = vec4(ramped(base, marked_level(mark, band, levels.y)), alpha);
    vec3 given = outline_color(marked.z, line_color);
    if (is_line(mark) && given.r >= 0.0) banded = unbanded = vec4(given, 1.0);
}
