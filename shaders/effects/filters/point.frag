// Filters that look at one pixel. FILTER: 0 grey, 1 a difference, 2 XDoG, 3 posterisation.
#include "lib/common.glsl"

uniform sampler2D image, other;
uniform float sharpen, threshold, steepness, levels;
out vec4 result;

void main() {
    vec4 a = fetch(image, ivec2(gl_FragCoord.xy));
#if FILTER == 0
    result = vec4(luminance(a.rgb));
#elif FILTER == 1
    result = a - fetch(other, ivec2(gl_FragCoord.xy));
#elif FILTER == 2
    float sharp = a.r + sharpen * (a.r - fetch(other, ivec2(gl_FragCoord.xy)).r);
    result = vec4(1.0 + tanh(clamp(steepness * (sharp - threshold), -20.0, 0.0)));
#else
    float value = max(max(a.r, a.g), max(a.b, 1e-9));
    result = KEEP_HUE == 1 ? a * (floor(value * (levels - 1.0) + 0.5) / (levels - 1.0) / value) : floor(a * (levels - 1.0) + 0.5) / (levels - 1.0);
#endif
}
