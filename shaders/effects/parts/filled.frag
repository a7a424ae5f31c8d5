// Fills what kin.frag cleared with the mean of what it kept round there.
#include "lib/view.glsl"

uniform sampler2D image, weight, blurred, blurred_weight;
out vec4 result;

void main() {
    const float LEAST_WEIGHT = 0.002;
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float near = on_page(blurred_weight, gl_FragCoord.xy).r;
    bool is_filled = fetch(weight, pixel).r == 0.0 && near > LEAST_WEIGHT;
    result = is_filled ? on_page(blurred, gl_FragCoord.xy) / near : fetch(image, pixel);
}
