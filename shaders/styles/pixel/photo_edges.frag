// Darkens the cells that edges cross, leaving out stray ones and the corners that would double a
// line.
#include "lib/parts.glsl"
#include "lib/surface.glsl"
#include "styles/pixel/marks.glsl"
#include "styles/pixel/span.glsl"

uniform sampler2D colors, crossings;
uniform float vividness, detail;
uniform vec3 line_color;  // negative to take it from the cell
uniform int cell;
out vec4 result;

float span(int x, int y) {
    const float TIE_BREAK = 1e-4;
    float value = LONGEST_SPAN * fetch(crossings, ivec2(gl_FragCoord.xy) + ivec2(x, y)).r;
    return 2.0 * detail * value > CROSSING_SPAN ? value + TIE_BREAK * float(x + 3 * y) : 0.0;
}

// A darker, richer and cooler version of a cell's colour.
vec3 line_color_for(vec3 color) {
    const float SELF_TINT = 0.45;
    const vec3 COOL_TINT = vec3(0.2, 0.17, 0.26);
    return line_color.r >= 0.0 ? line_color : color * color * SELF_TINT + color * COOL_TINT;
}

void main() {
    vec4 color = fetch(colors, ivec2(gl_FragCoord.xy));
    if (color.a == 0.0) discard;
    float own = span(0, 0), company = 0.0;
    bool doubled = false;
    for (int i = 0; i < 4; i++) {
        int x = i % 2 * 2 - 1, y = i / 2 * 2 - 1;
        company += span(x, y) + span(x, 0) + span(0, y);
        bool is_corner = min(span(x, 0), span(0, y)) > own && span(-x, 0) + span(0, -y) == 0.0;
        doubled = doubled || is_corner;
    }
    bool line = OUTLINE == 1 && own > 0.0 && company > 0.0 && !doubled;
    line = line && part_of(npr_surface_texel(ivec2(gl_FragCoord.xy * float(cell))).w).is_own;
    vec3 vivid = mix(vec3(luminance(color.rgb)), color.rgb, 1.0 + vividness);
    result = line ? vec4(line_color_for(vivid), 1.0) : vec4(vivid, COVERED_ALPHA);
}
