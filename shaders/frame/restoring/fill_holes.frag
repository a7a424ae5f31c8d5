// Gives a pixel without depth its farthest neighbour's, as a sensor's blind spots lie on what is
// behind. It needs neighbours on opposite sides or most sides, so true background stays empty.
#include "lib/common.glsl"

uniform sampler2D source;
uniform int stride;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = fetch(source, pixel);
    if (result.w > 0.0) return;
    const ivec2 ways[4] = ivec2[](ivec2(1, 0), ivec2(0, 1), ivec2(1, 1), ivec2(1, -1));
    for (int i = 0; i < 4; i++) {
        vec4 a = vec4(0.0), b = vec4(0.0);
        for (int k = 3; k >= 1; k--) {
            vec4 ahead = fetch(source, pixel + ways[i] * stride * k);
            vec4 behind = fetch(source, pixel - ways[i] * stride * k);
            a = ahead.w > 0.0 ? ahead : a;
            b = behind.w > 0.0 ? behind : b;
        }
        vec4 farther = a.x > b.x ? a : b;
        if (a.w > 0.0 && b.w > 0.0 && farther.x > result.x) result = farther;
    }
}
