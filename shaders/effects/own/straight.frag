// A premultiplied image with straight alpha.
#include "lib/common.glsl"

uniform sampler2D image;
out vec4 result;

void main() {
    vec4 texel = fetch(image, ivec2(gl_FragCoord.xy));
    result = vec4(texel.rgb / max(texel.a, 1e-6), texel.a);
}
