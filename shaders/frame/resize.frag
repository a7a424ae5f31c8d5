// An image at another size: a box filter going down, a cubic going up. Alpha weighs the colours.
#include "lib/common.glsl"

uniform sampler2D image;
uniform vec2 page_size;
out vec4 result;

const int MOST_TAPS = 64;        // along an axis
const float CUBIC_RADIUS = 2.0;  // in texels
const float ALPHA_FLOOR = 1e-4;  // keeps the colour of regions that are wholly transparent

float catmull_rom(float x) {
    return x < 1.0          ? (1.5 * x - 2.5) * x * x + 1.0
         : x < CUBIC_RADIUS ? ((-0.5 * x + 2.5) * x - 4.0) * x + 2.0
                            : 0.0;
}

// The weight of a texel along one axis, where there are `scale` texels to a pixel.
float weight(float offset, float scale) {
    float x = abs(offset);
    if (scale >= 1.0) return saturate(0.5 * scale + 0.5 - x);
    return catmull_rom(x);
}

void main() {
    vec2 scale = vec2(textureSize(image, 0)) / page_size;
    vec2 centre = gl_FragCoord.xy * scale - 0.5;
    vec2 reach = mix(vec2(CUBIC_RADIUS), 0.5 * scale + 0.5, greaterThanEqual(scale, vec2(1.0)));
    ivec2 low = ivec2(ceil(centre - reach)), high = ivec2(floor(centre + reach));
    ivec2 stride = (high - low) / MOST_TAPS + 1, last = (high - low) / stride;
    vec4 sum = vec4(0.0);
    float total = 0.0;
#pragma unroll 0
    for (int y = 0; y <= last.y; y++) {
#pragma unroll 0
        for (int x = 0; x <= last.x; x++) {
            ivec2 texel = low + stride * ivec2(x, y);
            vec2 offset = vec2(texel) - centre;
            vec4 tap = fetch(image, texel);
            float w = weight(offset.x, scale.x) * weight(offset.y, scale.y);
            sum += vec4(tap.rgb, 1.0) * (w * (tap.a + ALPHA_FLOOR));
            total += w;
        }
    }
    result = vec4(sum.rgb / max(sum.a, 1e-8), sum.a / total);
}
