// The way from each texel to the nearest fold, by a moving least-squares fit to the edgels round
// it: (x, y, weight, nearness). Beside a straight line it is linear, so it magnifies cleanly.
#include "lib/common.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;
out vec4 result;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    float weights = 0.0;
    for (int i = 0; i < 9; i++) weights += fetch(edgels, texel + ivec2(i % 3 - 1, i / 3 - 1)).z;
    if (weights == 0.0) discard;
    vec4 sum = vec4(0.0);
    float length_seen = 0.0;
    vec2 heading = vec2(0.0);
    for (int i = 0; i < 21; i++) {
        int place = i < 3 ? i + 1 : i < 18 ? i + 2 : i + 3;  // five by five, without corners
        ivec2 offset = ivec2(place % 5 - 2, place / 5 - 2);
        vec4 edgel = unpack_unit_edgel(fetch(edgels, texel + offset));
        vec2 at = vec2(offset) + edgel.xy, across = unpack_direction(edgel.w);
        float sideways = dot(at, across);
        float lengthwise = saturate(1.0 - (dot(at, at) - sideways * sideways) / 5.0) * step(1e-3, edgel.z);
        float weight = lengthwise * square(saturate(1.0 - sideways * sideways / 7.0));
        sum += vec4(across * sideways, edgel.z, 1.0) * weight;
        length_seen += lengthwise;
        heading += vec2(across.x * across.x - across.y * across.y, 2.0 * across.x * across.y) * weight;
    }
    float agreement = length(heading) / (sum.w + 1e-6);  // below 1, the field widens the stroke
    sum /= sum.w + 1e-6;
    // A stroke thins toward its ends, where few edgels are in sight, and a lone edgel vanishes.
    result = vec4(0.25 * sum.xy + 0.5, sqrt(sum.z) * (0.25 + 0.75 * agreement) * ramp(1.2, 3.4, length_seen), 1.0 - 0.5 * length(sum.xy));
}
