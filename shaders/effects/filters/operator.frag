// The gradient's length in each channel; a step of 1 gives 1. OPERATOR: 0 Roberts, 1 Sobel, 2 Scharr.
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
