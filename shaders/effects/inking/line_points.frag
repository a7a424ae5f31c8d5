// For a fast frame with wide lines. Each pixel beside a crack finds the nearest point of its line,
// as the centroid of the cracks around it. The result is the way there and the line's half-width.
#include "effects/inking/kept.glsl"
#include "lib/view.glsl"

uniform sampler2D cracks, crowd;  // the second is a broad blur of the first
uniform float widest, lone_line;  // what `crowd` comes to on a line that has no neighbours
out vec4 result;

void main() {
    const float DEVIATION = 1.2, CROWD_SLACK = 1.3, THINNEST = 0.45;
    const vec2 SPECK_TO_LINE = vec2(1.0, 2.6);  // of the weights summed
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 own = fetch(cracks, pixel).rg;
    vec2 before = vec2(fetch(cracks, pixel - ivec2(1, 0)).r, fetch(cracks, pixel - ivec2(0, 1)).g);
    if (own + before == vec2(0.0)) discard;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 36; i++) {
        ivec2 offset = ivec2(i % 6, i / 6) - 3;
        vec2 right = vec2(offset) + vec2(0.5, 0.0), below = vec2(offset) + vec2(0.0, 0.5);
        vec2 weights = exp(-0.5 / square(DEVIATION) * vec2(dot(right, right), dot(below, below)));
        vec4 found = weights.xyxy * fetch(cracks, pixel + offset);
        sum += vec4(found.r * right + found.g * below, found.b + found.a, found.r + found.g);
    }
    float crowding = length(on_page(crowd, gl_FragCoord.xy).rg) / (CROWD_SLACK * lone_line);
    float kept_share = ramp(SPECK_TO_LINE.x, SPECK_TO_LINE.y, sum.w) *
                 clamp(1.0 / square(crowding + 1e-3), THINNEST, 1.0);
    kept_share *= is_kept(gl_FragCoord.xy + sum.xy / sum.w);
    result = vec4(sum.xy, 0.5 * widest * kept_share * sum.z, 0.0) / sum.w;
}
