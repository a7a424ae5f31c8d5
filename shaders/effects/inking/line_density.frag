// Blurs the length of line in each cell, and scales it to the 0..1 that lib/line_density.glsl
// reads.
#include "lib/common.glsl"

uniform sampler2D density;
uniform vec2 limits;  // the densities that give 0 and 1
out float result;

void main() {
    const float TAP_SPACING = 0.8;  // in texels
    float sum = 0.0;
    for (int i = 0; i < 9; i++) {
        sum += lookup(density, gl_FragCoord.xy + TAP_SPACING * vec2(i % 3 - 1, i / 3 - 1)).r;
    }
    result = ramp(limits.x, limits.y, sum / 9.0);
}
