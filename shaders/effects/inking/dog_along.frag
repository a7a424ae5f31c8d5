// Averages a response along the flow, and takes the threshold off.
#include "lib/common.glsl"
#include "lib/crowding.glsl"
#include "lib/field.glsl"
#include "lib/flow.glsl"

uniform sampler2D across, flow;
uniform float spacing, threshold;
out float result;

void main() {
    float here = fetch(across, ivec2(gl_FragCoord.xy)).r;
    if (0.25 * (here - 0.5) < 0.1 * threshold) discard;
    vec2 start = along_flow(on_page(flow, gl_FragCoord.xy).xyz);
    vec2 sum = vec2(here, 1.0);
    for (int side = -1; side <= 1; side += 2) {
        vec2 at = gl_FragCoord.xy, heading = start * float(side);
#pragma unroll 3
        for (int i = 1; i <= 3; i++) {
            at += heading * spacing;
            sum += vec2(max(lookup(across, at).r, 0.42), 1.0) * exp(-0.1 * float(i * i));
            vec2 next = i == 1 ? along_flow(on_page(flow, at).xyz) : heading;
            heading = dot(next, heading) < 0.0 ? -next : next;
        }
    }
    result = pack_field(0.25 * (sum.x / sum.y - 0.5) / (threshold * (1.0 + 3.0 * crowding())) - 1.0);
}
