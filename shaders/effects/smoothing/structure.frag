// The structure tensor of a colour image, as (xx, yy, xy). Four filtered taps make a Sobel.
#include "lib/common.glsl"

uniform sampler2D image;
uniform float reach;
out vec4 result;

void main() {
    vec2 at = gl_FragCoord.xy;
    float r = 0.5 * reach;
    vec3 falling = lookup(image, at + r).rgb - lookup(image, at - r).rgb;
    vec3 rising = lookup(image, at + vec2(r, -r)).rgb - lookup(image, at + vec2(-r, r)).rgb;
    const float GAIN = 8.0;  // It keeps the squares from underflowing a half float.
    vec3 dx = GAIN * (falling + rising), dy = GAIN * (falling - rising);
    result = vec4(dot(dx, dx), dot(dy, dy), dot(dx, dy), 1.0);
}
