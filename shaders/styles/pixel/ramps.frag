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
const vec4 SHAPES[7] = vec4[](vec4(0.16, 0.1, 0.2, 1.5), vec4(0.3, 0.23, 0.39, 1.55),
                              vec4(0.53, 0.48, 0.69, 1.45), vec4(0.79, 0.75, 0.87, 1.27),
                              vec4(0.97, 0.96, 0.96, 1.05), vec4(1.1, 1.08, 1.0, 0.9),
                              vec4(1.12, 1.12, 1.04, 0.4));

vec3 ramped(vec3 base, float level) {
    const float BLACK_LIFT = 0.03;
    vec4 shape = SHAPES[0];
#pragma unroll 6
    for (int i = 0; i < 6; i++) {
        shape += (SHAPES[i + 1] - SHAPES[i]) * ramp(STOPS[i], STOPS[i + 1], level);
    }
    // Yellow and orange turn toward red in the shade, or they would be olive.
    const float REDDENING = 0.3;
    base.g *= 1.0 - REDDENING * saturate(min(base.r, base.g) - base.b) * ramp(0.9, -0.2, level);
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
    // It keeps to a narrow strip along a band's border, or it would speckle a face that is nearly
    // flat.
    const float STRIP_CELLS = 1.5, SLOW_LIGHT = 0.11;
    bool is_slow = abs(fract(light) - 0.5) < STRIP_CELLS * change_at(ivec2(0)) &&
                   around < SLOW_LIGHT;
    is_slow = is_slow && npr_nearest(looks, ivec2(gl_FragCoord.xy) / split).a == 1.0;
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

// Whether a ridge or a hollow goes on to a neighbour. A lone one would be a stray cell.
bool is_in_a_row(ivec2 at, float mark) {
    int count = 0;
#pragma unroll 9
    for (int i = 0; i < 9; i++) count += int(npr_nearest(marks,
                                                         at + ivec2(i % 3, i / 3) - 1).x == mark);
    return count > 2;
}

void main() {
    const float HIGHLIGHT_GLEAM = 0.19;
    ivec2 at = ivec2(gl_FragCoord.xy) / split;
    vec4 look = npr_nearest(looks, at);
    vec4 marked = npr_nearest(marks, at);
    float mark = marked.x * float(OUTLINE), light = light_at(ivec2(0)), band = band_of(light);
    if (!is_line(mark) && !is_in_a_row(at, mark)) mark = 0.0;
    if (look.a == 0.0 && !is_line(mark)) discard;
    vec3 base = fetch(swatches, ivec2(255.0 * (is_line(mark) ? marked.y : look.z) + 0.5, 0)).rgb;
    vec2 levels = look.y > HIGHLIGHT_GLEAM ? vec2(STOPS[6]) : vec2(band, light) / steps;
    float alpha = is_line(mark) ? 1.0 : COVERED_ALPHA;
    banded = vec4(ramped(base, marked_level(mark, band, levels.x)), alpha);
    if (UNBANDED == 1) unbanded = vec4(ramped(base, marked_level(mark, band, levels.y)), alpha);
    vec3 given = outline_color(marked.z, line_color);
    if (is_line(mark) && given.r >= 0.0) banded = unbanded = vec4(given, 1.0);
}
