// Filters that look at one pixel.
#include "lib/common.glsl"

// The values of FILTER.
#define GREY 0
#define DIFFERENCE 1
#define XDOG 2
#define POSTERIZE 3
#define COPY 4
#define AS_PICTURE 5  // with the alpha of the other image
#define STRONG_EDGELS 6

uniform sampler2D image, other;
uniform float sharpen, threshold, steepness, levels;
out vec4 result;

void main() {
    vec4 own = fetch(image, ivec2(gl_FragCoord.xy));
#if FILTER == GREY
    result = vec4(luminance(own.rgb));
#elif FILTER == DIFFERENCE
    result = own - fetch(other, ivec2(gl_FragCoord.xy));
#elif FILTER == XDOG
    const float TANH_LIMIT = 20.0;  // tanh is flat by here, and may overflow further out.
    float sharp = own.r + sharpen * (own.r - fetch(other, ivec2(gl_FragCoord.xy)).r);
    result = vec4(1.0 + tanh(clamp(steepness * (sharp - threshold), -TANH_LIMIT, 0.0)));
#elif FILTER == POSTERIZE
    float value = max(max(own.r, own.g), max(own.b, 1e-9)), steps = levels - 1.0;
    result = KEEP_HUE == 1 ? own * (floor(value * steps + 0.5) / steps / value)
                           : floor(own * steps + 0.5) / steps;
#elif FILTER == COPY
    result = own;
#elif FILTER == AS_PICTURE
    vec3 color = (IS_GREY == 1 ? own.rrr : own.rgb) + 0.5 * float(IS_SIGNED);
    result = vec4(color, fetch(other, ivec2(gl_FragCoord.xy)).a);
#elif FILTER == STRONG_EDGELS
    const float ABOVE_WEAK = 1.5 / 255.0;  // see edge_points.frag
    result = vec4(own.r > ABOVE_WEAK);
#endif
}
