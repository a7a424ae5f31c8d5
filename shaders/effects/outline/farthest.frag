// The greatest depth in and on the rim of each square of CELL pixels, or 0 if any of it is empty.
#include "lib/surface.glsl"

out float result;

void main() {
    ivec2 first = ivec2(gl_FragCoord.xy) * CELL * SAMPLES;
    float least = 1e30, most = 0.0;
    for (int y = 0; y <= CELL * SAMPLES; y++) {
        for (int x = 0; x <= CELL * SAMPLES; x++) {
            vec4 texel = npr_nearest(sample_texture, first + ivec2(x, y));
            least = min(least, texel.w);
            most = max(most, texel.x);
        }
    }
    result = least > 0.0 ? most : 0.0;
}
