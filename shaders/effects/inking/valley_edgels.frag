// Points along the bottom of folds that are narrow, deep and long, one to a texel of the form:
// (x offset, y offset, weight, direction across), packed as lib/edgel.glsl does.
#include "lib/bend.glsl"
#include "lib/common.glsl"
#include "lib/crowding.glsl"
#include "lib/flow.glsl"
#include "lib/edgel.glsl"

uniform sampler2D bend;
uniform int form_cell;
uniform float threshold;
out vec4 result;

vec3 bend_at(vec2 offset) { return unpack_bend(lookup(bend, gl_FragCoord.xy + offset)); }

void main() {
    vec3 here = unpack_bend(fetch(bend, ivec2(gl_FragCoord.xy)));
    if (largest_eigenvalue(here) < 0.6 * threshold) discard;
    // Tensors are summed, not their sizes, so only a fold that keeps its direction adds up.
    vec2 along = along_flow(here) * 1.1;
    vec3 near = 0.3 * here + 0.35 * (bend_at(along) + bend_at(-along));
    along = along_flow(near) * 2.4;
    vec3 whole = 0.62 * near + 0.19 * (bend_at(along) + bend_at(-along));
    vec2 across = across_flow(whole);
    vec3 project = vec3(across * across, 2.0 * across.x * across.y);
    // A parabola through three samples finds the bottom.
    float left = dot(bend_at(-across), project), right = dot(bend_at(across), project);
    float curve = 2.0 * dot(here, project) - left - right, bottom = 0.5 * (right - left) / curve;
    if (curve <= 0.0 || abs(bottom) > 0.75) discard;
    float needed = threshold * (1.0 + 3.0 * crowding_at(gl_FragCoord.xy * float(form_cell)));
    // A broad hollow is tone, not line.
    float weight = ramp(0.9, 2.0, dot(whole, project) / needed) * ramp(0.0, 0.2, curve / needed);
    result = pack_unit_edgel(vec4(across * bottom, weight, pack_direction(across)));
}
