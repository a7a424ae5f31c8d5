// The result of tone.frag, with how fast the tone changes in place of green. It does not use
// fwidth, because drivers differ in which pixels of a quad that compares.
#include "lib/view.glsl"

uniform sampler2D toned;
out vec4 result;

void main() {
    const float GAIN = 6.0;
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = fetch(toned, pixel);
    vec4 change = abs(fetch(toned, pixel ^ ivec2(1, 0)) - result) +
                  abs(fetch(toned, pixel ^ ivec2(0, 1)) - result);
    // Where the subject or a figure ends, so does its tone, and that is no detail of it.
    result.g = min(GAIN * unit * change.r, result.a) * step(change.g + change.a, 0.0);
}
