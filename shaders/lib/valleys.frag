// A field that is positive along the bottom of folds that are narrow, deep and long.
#include "lib/bend.glsl"
#include "lib/field.glsl"
#include "lib/flow.glsl"

uniform sampler2D bend;
uniform float width, threshold, unit;
out float result;

vec3 bend_at(vec2 offset) { return unpack_bend(lookup(bend, gl_FragCoord.xy + offset)); }

void main() {
    vec3 here = unpack_bend(fetch(bend, ivec2(gl_FragCoord.xy)));
    if (largest_eigenvalue(here) < 0.5 * threshold) discard;
    // Tensors are summed, not their sizes, so only a fold that keeps its direction adds up.
    vec2 along = along_flow(here) * 2.2 * unit;
    vec3 near = 0.3 * here + 0.35 * (bend_at(along) + bend_at(-along));
    along = along_flow(near) * 4.6 * unit;
    vec3 whole = 0.66 * near + 0.17 * (bend_at(along) + bend_at(-along));
    vec2 across = across_flow(whole);
    vec3 project = vec3(across * across, 2.0 * across.x * across.y);
    // A broad hollow is tone, not line: only what stands above both its flanks is inked, and the
    // more so the deeper it is, which makes the stroke taper.
    float depth = dot(whole, project) / threshold;
    float left = dot(bend_at(across * width), project), right = dot(bend_at(-across * width), project);
    float own = dot(here, project), curve = max(2.0 * own - left - right, 1e-3);
    float off_centre = abs(0.5 * (left - right) / curve) * width;
    float half_width = 0.6 * width * min(1.6 * (depth - 1.0), 1.0);
    result = pack_field(0.6 * (min(half_width, 2.5 * half_width - 0.4) - off_centre) / max(unit, 1.0));
}
