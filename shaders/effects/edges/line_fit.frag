// Fits a line through each edgel and its neighbours, which takes the stairs out.
// Lone edgels are dropped as specks.
#include "lib/common.glsl"
#include "lib/crowding.glsl"
#include "lib/flow.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;
out vec4 result;

// Nearby edgels of like width count most. `at` is the neighbour's place from this pixel's edgel.
float neighbour_weight(vec2 at, float half_width, float own_half_width) {
    const float WINDOW_MARGIN = 1.2;  // The weight reaches 0 this many pixels past the radius.
    float alike = min(half_width, own_half_width) / max(half_width, own_half_width);
    return square(alike) * saturate(1.0 - dot(at, at) / square(float(RADIUS) + WINDOW_MARGIN));
}

// 1 where edgels with these central moments form a line, and 0 where they are scattered.
float straightness(vec3 moments) {
    const vec2 VARIANCE_ALONG_LINE = vec2(0.7, 0.9);  // as a share of the whole
    float share = largest_eigenvalue(moments) / max(moments.x + moments.y, 1e-6);
    return ramp(VARIANCE_ALONG_LINE.x, VARIANCE_ALONG_LINE.y, share);
}

// The share of its width that a line loses in a crowd: all get thinner, and thin ones give way.
float loss_in_crowd(float half_width) {
    const float UNIFORM_LOSS = 0.5, HEAVY_LINE_LOSS = 0.45;
    const vec2 HEAVY_LINE = vec2(0.42, 0.55);  // as a share of the widest line
    float heavy = ramp(HEAVY_LINE.x, HEAVY_LINE.y, 2.0 * half_width / widest);
    return EVEN == 1 ? UNIFORM_LOSS : mix(1.0, HEAVY_LINE_LOSS, heavy);
}

void main() {
    const vec2 SPECK_TO_LINE = vec2(1.0, 1.6);  // The total weight is 1 for a lone edgel.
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
            float weight = neighbour_weight(at, edgel.z, own.z);
            sum += vec4(at, edgel.z, 1.0) * weight;
            moments += vec3(at * at, at.x * at.y) * weight;
        }
    }
    vec2 mean = sum.xy / sum.w;
    moments = moments / sum.w - vec3(mean * mean, mean.x * mean.y);
    vec2 along = across_flow(moments);  // The main eigenvector of the moments is the line's.
    // Only the move across the line is wanted, and only where the edgels do form a line.
    vec2 moved = own.xy + (mean - along * dot(mean, along)) * straightness(moments);
    float half_width = sum.z / sum.w * ramp(SPECK_TO_LINE.x, SPECK_TO_LINE.y, sum.w);
    half_width *= 1.0 - crowding() * loss_in_crowd(half_width);
    result = pack_edgel(vec4(moved, half_width, pack_direction(along)));
}
