// Fits a line through each edgel and its neighbours, which takes the stairs out.
// Lone edgels are dropped as specks.
#include "lib/common.glsl"
#include "lib/crowding.glsl"
#include "lib/flow.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = unpack_edgel(fetch(edgels, pixel));
    if (own.z == 0.0) discard;
    vec4 sum = vec4(0.0);
    vec3 moments = vec3(0.0);
    for (int y = -RADIUS; y <= RADIUS; y++) {
#pragma unroll 5
        for (int x = -RADIUS; x <= RADIUS; x++) {
            vec4 edgel = unpack_edgel(fetch(edgels, pixel + ivec2(x, y)));
            vec2 at = vec2(x, y) + edgel.xy - own.xy;
            float alike = min(edgel.z, own.z) / max(edgel.z, own.z);
            float weight = square(alike) * saturate(1.0 - dot(at, at) / square(float(RADIUS) + 1.2));
            sum += vec4(at, edgel.z, 1.0) * weight;
            moments += vec3(at * at, at.x * at.y) * weight;
        }
    }
    vec2 mean = sum.xy / sum.w;
    moments = moments / sum.w - vec3(mean * mean, mean.x * mean.y);
    vec2 along = across_flow(moments);
    // Only the move across the line is wanted, and only where the edgels do form a line.
    float straight = ramp(0.7, 0.9, largest_eigenvalue(moments) / max(moments.x + moments.y, 1e-6));
    vec2 moved = own.xy + (mean - along * dot(mean, along)) * straight;
    float half_width = sum.z / sum.w * ramp(1.0, 1.6, sum.w);
    // Among many lines, all get thinner, and the thin ones give way.
    half_width *= 1.0 - crowding() * (EVEN == 1 ? 0.5 : mix(1.0, 0.45, ramp(0.42, 0.55, 2.0 * half_width / widest)));
    result = pack_edgel(vec4(moved, half_width, pack_direction(along)));
}
