// The contrast of across_flow.frag, averaged along the flow. Noise cancels, and what is left are
// smooth strokes: lashes, lips and strands of hair. Red is over a short run, and green a long one.
#include "lib/view.glsl"

uniform sampler2D contrasts;
out vec4 result;

void main() {
    const int STEPS = 5, SHORT_STEPS = 2;
    const float STEP = 1.3;  // in reference pixels
    vec4 centre = fetch(contrasts, ivec2(gl_FragCoord.xy));
    vec2 sum = centre.rr;
#pragma unroll 2
    for (int side = -1; side <= 1; side += 2) {
        vec2 at = gl_FragCoord.xy, way = float(side) * (2.0 * centre.gb - 1.0);
#pragma unroll 5
        for (int i = 0; i < STEPS; i++) {
            at += STEP * max(unit, 0.8) * way;
            vec4 tap = lookup(contrasts, at);
            vec2 next = 2.0 * tap.gb - 1.0;
            way = dot(next, way) < 0.0 ? -next : next;
            sum += tap.r * vec2(i < SHORT_STEPS, 1.0);
        }
    }
    result = vec4(sum / vec2(2 * SHORT_STEPS + 1, 2 * STEPS + 1), 0.0, 1.0);
}
