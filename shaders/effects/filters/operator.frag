// The gradient's length in each channel, by one of lib/operators.glsl. A step of 1 gives 1.
#include "lib/common.glsl"
#include "lib/operators.glsl"

uniform sampler2D image;
out vec4 result;

void main() {
    vec4 dx = vec4(0.0), dy = vec4(0.0);
    for (int i = 0; i < 9; i++) {
        ivec2 at = ivec2(i % 3 - 1, i / 3 - 1);
        vec4 tap = fetch(image, ivec2(gl_FragCoord.xy) + at);
        dx += operator_weights(at).x * tap;
        dy += operator_weights(at).y * tap;
    }
    result = sqrt(dx * dx + dy * dy);
}
