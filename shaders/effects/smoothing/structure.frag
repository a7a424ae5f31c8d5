// The structure tensor of a colour image, as (xx, yy, xy). Four filtered taps make a Sobel.
#include "lib/common.glsl"

uniform sampler2D image;
uniform float reach;
out vec4 result;

vec3 color_at(vec2 at) {
#if OF_ALPHA
    return vec3(lookup(image, at).a, 0.0, 0.0);
#else
    return lookup(image, at).rgb;
#endif
}

void main() {
    vec2 at = gl_FragCoord.xy;
    float r = 0.5 * reach;
    vec3 falling = color_at(at + r) - color_at(at - r);
    vec3 rising = color_at(at + vec2(r, -r)) - color_at(at + vec2(-r, r));
    const float GAIN = 8.0;  // It keeps the squares from underflowing a half float.
    vec3 dx = GAIN * (falling + rising), dy = GAIN * (falling - rising);
    result = vec4(dot(dx, dx), dot(dy, dy), dot(dx, dy), 1.0);
}
