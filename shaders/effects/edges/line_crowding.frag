#include "lib/common.glsl"

uniform sampler2D density;
out float result;

void main() {
    float sum = 0.0;
    for (int i = 0; i < 9; i++) sum += lookup(density, gl_FragCoord.xy + 0.8 * vec2(i % 3 - 1, i / 3 - 1)).r;
    result = ramp(0.13, 0.36, sum / 9.0);
}
