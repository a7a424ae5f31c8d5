// The Sobel gradient of one channel, and its length; a step of 1 gives 1.
#include "lib/common.glsl"

uniform sampler2D grey;
out vec4 result;

void main() {
    vec2 sum = vec2(0.0);
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        ivec2 at = ivec2(i % 3 - 1, i / 3 - 1);
        vec2 weights = 0.25 * vec2(at * (2 - abs(at.yx)));
        if (at != ivec2(0)) sum += weights * npr_nearest(grey, ivec2(gl_FragCoord.xy) + at).r;
    }
    result = vec4(sum, length(sum), 0.0);
}
