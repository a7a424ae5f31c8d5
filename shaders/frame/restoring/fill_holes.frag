// Gives a pixel without depth its farthest neighbour's, as a sensor's blind spots lie on what is
// behind. It needs neighbours on two opposite sides, so true background stays empty.
#include "lib/common.glsl"

uniform sampler2D source;
uniform int stride;
out vec4 result;

const ivec2 WAYS[4] = ivec2[](ivec2(1, 0), ivec2(0, 1), ivec2(1, 1), ivec2(1, -1));
const int MOST_STRIDES = 3;  // how far each way is searched

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = fetch(source, pixel);
    if (result.w > 0.0) return;
    for (int i = 0; i < WAYS.length(); i++) {
        // The search runs inward, so it ends with the closest texel that has depth on each side.
        vec4 a = vec4(0.0), b = vec4(0.0);
        for (int k = MOST_STRIDES; k >= 1; k--) {
            vec4 ahead = fetch(source, pixel + WAYS[i] * stride * k);
            vec4 behind = fetch(source, pixel - WAYS[i] * stride * k);
            a = ahead.w > 0.0 ? ahead : a;
            b = behind.w > 0.0 ? behind : b;
        }
        vec4 farther = a.x > b.x ? a : b;
        if (a.w > 0.0 && b.w > 0.0 && farther.x > result.x) result = farther;
    }
}
