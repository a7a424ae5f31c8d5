// A photograph's colour, and in alpha how rough it is: how fast its brightness changes nearby.
#include "lib/common.glsl"

uniform sampler2D image;
out vec4 result;

// What is transparent counts as paper.
vec3 shown(vec4 texel) { return mix(vec3(1.0), texel.rgb, texel.a); }
float grey_at(vec2 offset) { return luminance(shown(lookup(image, gl_FragCoord.xy + offset))); }

void main() {
    const float GAIN = 2.0;  // The square root keeps one strong edge from passing for texture.
    vec3 own = shown(fetch(image, ivec2(gl_FragCoord.xy)));
    vec4 corners = vec4(grey_at(vec2(-1.0, -0.5)), grey_at(vec2(0.5, -1.0)),
                        grey_at(vec2(1.0, 0.5)), grey_at(vec2(-0.5, 1.0)));
    result = vec4(own, sqrt(GAIN * dot(abs(corners - luminance(own)), vec4(0.25))));
}
