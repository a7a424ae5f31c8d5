// An image with straight alpha, on the background. One of another size is RESIZED to the page.
#include "lib/background.glsl"
#include "lib/common.glsl"

uniform sampler2D image;
uniform vec2 page_size;

out vec4 result;

vec4 premultiplied(ivec2 at) {
    vec4 texel = fetch(image, at);
    return vec4(texel.rgb, 1.0) * saturate(texel.a);
}

void main() {
#if RESIZED
    vec2 at = gl_FragCoord.xy * vec2(textureSize(image, 0)) / page_size - 0.5, part = fract(at);
    ivec2 low = ivec2(floor(at));
    vec4 upper = mix(premultiplied(low), premultiplied(low + ivec2(1, 0)), part.x);
    vec4 lower = mix(premultiplied(low + ivec2(0, 1)), premultiplied(low + 1), part.x);
    result = on_background(mix(upper, lower, part.y));
#else
    result = on_background(premultiplied(ivec2(gl_FragCoord.xy)));
#endif
}
