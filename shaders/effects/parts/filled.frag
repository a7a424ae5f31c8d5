// Fills what kin.frag left out with the mean of what it kept round there.
#include "effects/parts/kin.glsl"

uniform sampler2D blurred, blurred_weight;
out vec4 result;

void main() {
    const float LEAST_WEIGHT = 0.002;
    ivec2 texel = ivec2(gl_FragCoord.xy);
    result = fetch(image, texel);
#if NEAR_OTHERS
    float near = on_page(blurred_weight, page_of(texel)).r;
    if (near > LEAST_WEIGHT && !is_clear(texel)) result = on_page(blurred, page_of(texel)) / near;
#endif
}
