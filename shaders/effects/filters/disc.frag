// Filters over a disc of pixels.
#include "lib/common.glsl"

// The values of FILTER. A pass makes one step of mean shift.
#define BILATERAL 0
#define DILATION 1
#define EROSION 2
#define MEAN_SHIFT 3
#define MORPHOLOGICAL (FILTER == DILATION || FILTER == EROSION)

uniform sampler2D image, means, places;
uniform float radius, sigma, spread;

layout(location = 0) out vec4 result;
layout(location = 1) out vec4 place;  // mean shift's offset from the pixel

// Mean shift has a flat kernel. The bilateral filter's is Gaussian in both colour and distance.
float kernel_weight(vec3 color_change, int x, int y) {
    float apart = dot(color_change, color_change) / (3.0 * spread * spread);
#if FILTER == BILATERAL
    return exp(-0.5 * (apart + float(x * x + y * y) / (sigma * sigma)));
#else
    return step(apart, 1.0);
#endif
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), start = pixel;
    vec4 centre = fetch(means, pixel), sum = vec4(0.0), extreme = centre;
    vec2 moved = vec2(0.0);
#if FILTER == MEAN_SHIFT && !FIRST
    start += ivec2(floor(fetch(places, pixel).xy + 0.5));
#endif
    int reach = int(radius);
    for (int y = -reach; y <= reach; y++) {
        int half_row = int(sqrt(radius * radius - float(y * y)) + 1e-3);
        for (int x = -half_row; x <= half_row; x++) {
            vec4 tap = fetch(image, start + ivec2(x, y));
#if MORPHOLOGICAL
            extreme = FILTER == DILATION ? max(extreme, tap) : min(extreme, tap);
#else
            float weight = tap.a * kernel_weight(tap.rgb - centre.rgb, x, y);
            sum += vec4(tap.rgb, 1.0) * weight;
            moved += vec2(x, y) * weight;
#endif
        }
    }
    result = MORPHOLOGICAL ? extreme : sum.a > 0.0 ? sum / sum.a : centre;
    place = vec4(vec2(start - pixel) + moved / max(sum.a, 1e-9), 0.0, 0.0);
}
