// Positive along the bottom of folds that are narrow, deep and long.
#include "lib/common.glsl"
#include "lib/flow.glsl"
#include "lib/view.glsl"

uniform sampler2D bend;
uniform float width, threshold;
out float result;

float hollowness(vec2 at, vec2 across) {
    return dot(lookup(bend, at).xyz, vec3(across * across, 2.0 * across.x * across.y));
}

void main() {
    vec2 at = gl_FragCoord.xy;
    vec3 here = fetch(bend, ivec2(at)).xyz;
    float deepest = largest_eigenvalue(here);
    result = deepest - threshold;
    if (deepest < 0.4 * threshold) return;
    vec2 across = across_flow(here);
    vec2 along = vec2(-across.y, across.x) * 2.0 * unit;
    float lengthwise = 0.24 * deepest +
                       0.22 * (hollowness(at + along, across) + hollowness(at - along, across)) +
                       0.16 * (hollowness(at + 2.0 * along, across) + hollowness(at - 2.0 * along, across));
    // A broad hollow is tone, not line: only what stands above both its flanks is inked.
    float flank = max(hollowness(at + across * width, across), hollowness(at - across * width, across));
    result = min(lengthwise - threshold, deepest - 0.85 * flank);
}
