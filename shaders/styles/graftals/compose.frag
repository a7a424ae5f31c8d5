// Lays the tufts over the body, and both on the background.
#include "lib/background.glsl"
#include "lib/common.glsl"

uniform sampler2D body, tufts;
out vec4 result;

void main() {
    vec4 under = fetch(body, ivec2(gl_FragCoord.xy)), over = fetch(tufts, ivec2(gl_FragCoord.xy));
    result = on_background(over + vec4(under.rgb, 1.0) * under.a * (1.0 - over.a));
}
