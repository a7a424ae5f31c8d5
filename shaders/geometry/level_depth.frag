// Takes the steps out of a sensor's depth. Opposite neighbours are averaged in pairs, and only if
// their mean is near the centre, so planes stay where they are and edges stay sharp.
#include "lib/common.glsl"

uniform sampler2D source;
uniform int stride;
uniform float depth_noise;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = fetch(source, pixel);
    if (result.w == 0.0) discard;
    float level = 1.0 / result.x;
    vec2 sum = vec2(0.0, 0.5);
    for (int i = 0; i < 12; i++) {
        ivec2 offset = ivec2(i % 5 - 2, i / 5 - 2) * stride;
        vec4 a = fetch(source, pixel + offset), b = fetch(source, pixel - offset);
        float change = 0.5 * (1.0 / a.x + 1.0 / b.x) - level;
        if (a.w > 0.0 && b.w > 0.0) sum += vec2(change, 1.0) * ramp(1.8, 0.9, abs(change) / depth_noise);
    }
    result.x = 1.0 / (level + sum.x / sum.y);
}
