// The second half of a flow-based difference of Gaussians. It averages the response along the
// flow, and writes a field that is positive where the mean is over the threshold.
#include "effects/inking/response.glsl"
#include "lib/common.glsl"
#include "lib/crowding.glsl"
#include "lib/field.glsl"
#include "lib/flow.glsl"
#include "lib/focus.glsl"
#include "lib/surface.glsl"

uniform sampler2D across, flow;
uniform float spacing, threshold;
out float result;

// The mean packed response along the streamline through this pixel, whose own is `here`.
float mean_along_flow(float here) {
    const float LOWEST_CODE = 0.42;  // A tap on an edge's light side can take only so much away.
    const float FALLOFF = 0.1;       // of the Gaussian, for each squared step
    vec2 start = along_flow(on_page(flow, gl_FragCoord.xy).xyz);
    vec2 sum = vec2(here, 1.0);
    for (int side = -1; side <= 1; side += 2) {
        vec2 at = gl_FragCoord.xy, heading = start * float(side);
#pragma unroll 3
        for (int i = 1; i <= 3; i++) {
            at += heading * spacing;
            sum += vec2(max(lookup(across, at).r, LOWEST_CODE), 1.0) * exp(-FALLOFF * float(i * i));
            vec2 next = i == 1 ? along_flow(on_page(flow, at).xyz) : heading;
            heading = dot(next, heading) < 0.0 ? -next : next;
        }
    }
    return sum.x / sum.y;
}

void main() {
    const float HOPELESS_SHARE = 0.1;  // of the threshold; weaker pixels are not worth the walk
    const float CROWDING_PENALTY = 3.0;
    float here = fetch(across, ivec2(gl_FragCoord.xy)).r;
    if (unpack_response(here) < HOPELESS_SHARE * threshold) discard;
    float response = unpack_response(mean_along_flow(here));
    float needed = threshold * (1.0 + CROWDING_PENALTY * crowding());
    float detail = receding_detail(surface_at(ivec2(gl_FragCoord.xy)).depth);
    result = pack_field(detail * response / needed - 1.0);
}
