// Darkens the cells that edges cross, leaving out stray ones and the corners that would double a
// line. Alpha is 1 for such a cell and a half for any other that is covered.
#include "lib/common.glsl"

uniform sampler2D colors, crossings;
uniform float vividness;
out vec4 result;

float span(int x, int y) {
    float value = 2.0 * fetch(crossings, ivec2(gl_FragCoord.xy) + ivec2(x, y)).r;
    return value > 0.55 ? value + 1e-4 * float(x + 3 * y) : 0.0;
}

void main() {
    vec4 color = fetch(colors, ivec2(gl_FragCoord.xy));
    if (color.a == 0.0) discard;
    float own = span(0, 0), company = 0.0;
    bool doubled = false;
    for (int i = 0; i < 4; i++) {
        int x = i % 2 * 2 - 1, y = i / 2 * 2 - 1;
        company += span(x, y) + span(x, 0) + span(0, y);
        doubled = doubled || (min(span(x, 0), span(0, y)) > own && span(-x, 0) + span(0, -y) == 0.0);
    }
    bool line = OUTLINE == 1 && own > 0.0 && company > 0.0 && !doubled;
    vec3 vivid = mix(vec3(luminance(color.rgb)), color.rgb, 1.0 + vividness);
    result = line ? vec4(vivid * vivid * 0.45 + vivid * vec3(0.2, 0.17, 0.26), 1.0) : vec4(vivid, 0.5);
}
