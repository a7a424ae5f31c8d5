// An image with straight alpha, on the background.
#include "lib/background.glsl"
#include "lib/common.glsl"

uniform sampler2D image;

out vec4 result;

void main() {
    vec4 texel = fetch(image, ivec2(gl_FragCoord.xy));
    result = on_background(vec4(texel.rgb, 1.0) * texel.a);
}
