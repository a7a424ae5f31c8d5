// Filters over a disc of pixels. FILTER: 0 bilateral, 1 dilation, 2 erosion, 3 one step of mean shift.
#include "lib/common.glsl"

uniform sampler2D image, means, places;
uniform float radius, sigma, spread;

layout(location = 0) out vec4 result;
layout(location = 1) out vec4 place;  // mean shift's offset from the pixel

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), start = pixel;
    vec4 centre = fetch(means, pixel), sum = vec4(0.0), extreme = centre;
    vec2 moved = vec2(0.0);
#if FILTER == 3 && !FIRST
    start += ivec2(floor(fetch(places, pixel).xy + 0.5));
#endif
    int reach = int(radius);
    for (int y = -reach; y <= reach; y++) {
        int half_row = int(sqrt(radius * radius - float(y * y)) + 1e-3);
        for (int x = -half_row; x <= half_row; x++) {
            vec4 tap = fetch(image, start + ivec2(x, y));
#if FILTER == 1 || FILTER == 2
            extreme = FILTER == 1 ? max(extreme, tap) : min(extreme, tap);
#else
            float apart = dot(tap.rgb - centre.rgb, tap.rgb - centre.rgb) / (3.0 * spread * spread);
            float weight = tap.a * (FILTER == 3 ? step(apart, 1.0) : exp(-0.5 * (apart + float(x * x + y * y) / (sigma * sigma))));
            sum += vec4(tap.rgb, 1.0) * weight;
            moved += vec2(x, y) * weight;
#endif
        }
    }
    result = FILTER == 1 || FILTER == 2 ? extreme : sum.a > 0.0 ? sum / sum.a : centre;
    place = vec4(vec2(start - pixel) + moved / max(sum.a, 1e-9), 0.0, 0.0);
}
