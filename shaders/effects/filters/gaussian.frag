// One axis of an exact Gaussian, out to four deviations.
#include "lib/common.glsl"

uniform sampler2D image;
uniform ivec2 axis;
uniform float sigma;
out vec4 result;

void main() {
    const float DEVIATIONS = 4.0;
    int reach = int(DEVIATIONS * sigma + 0.5);
    float total = 0.0;
    result = vec4(0.0);
    for (int i = -reach; i <= reach; i++) {
        float weight = exp(-0.5 * float(i * i) / max(sigma * sigma, 1e-12));
        result += weight * fetch(image, ivec2(gl_FragCoord.xy) + i * axis);
        total += weight;
    }
    result /= total;
}
