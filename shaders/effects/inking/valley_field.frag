// The way from each texel to the nearest fold, by a moving least-squares fit to the edgels round
// it: (x, y, weight, nearness). Beside a straight line it is linear, so it magnifies cleanly.
#include "lib/common.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;
out vec4 result;

const int WINDOW_TEXELS = 21;  // five by five, without the corners

ivec2 window_offset(int i) {
    int place = i < 3 ? i + 1 : i < 18 ? i + 2 : i + 3;
    return ivec2(place % 5 - 2, place / 5 - 2);
}

// Opposite directions become the same vector, so that they add up.
vec2 doubled_angle(vec2 v) { return vec2(v.x * v.x - v.y * v.y, 2.0 * v.x * v.y); }

// Where directions disagree the field widens the stroke, which a lower weight makes up for. A
// stroke thins toward its ends, where few edgels are in sight, and a lone edgel vanishes.
float stroke_weight(float mean_weight, float agreement, float length_seen) {
    const float DISCORDANT_WEIGHT = 0.25;
    const vec2 TAPER_LENGTH = vec2(1.2, 3.4);  // in edgels
    return sqrt(mean_weight) * (DISCORDANT_WEIGHT + (1.0 - DISCORDANT_WEIGHT) * agreement) *
           ramp(TAPER_LENGTH.x, TAPER_LENGTH.y, length_seen);
}

void main() {
    const float SQUARED_RANGE_ALONG = 5.0, SQUARED_RANGE_ACROSS = 7.0;  // of an edgel, in texels
    const float LONGEST_WAY = 2.0;  // in texels, as lib/valleys.glsl unpacks it
    ivec2 texel = ivec2(gl_FragCoord.xy);
    float weights = 0.0;
    for (int i = 0; i < 9; i++) weights += fetch(edgels, texel + ivec2(i % 3 - 1, i / 3 - 1)).z;
    if (weights == 0.0) discard;
    vec4 sum = vec4(0.0);
    float length_seen = 0.0;
    vec2 heading = vec2(0.0);
    for (int i = 0; i < WINDOW_TEXELS; i++) {
        ivec2 offset = window_offset(i);
        vec4 edgel = unpack_unit_edgel(fetch(edgels, texel + offset));
        vec2 at = vec2(offset) + edgel.xy, across = unpack_direction(edgel.w);
        float sideways = dot(at, across), along_squared = dot(at, at) - sideways * sideways;
        float lengthwise = saturate(1.0 - along_squared / SQUARED_RANGE_ALONG);
        lengthwise *= step(1e-3, edgel.z);
        float crosswise = square(saturate(1.0 - sideways * sideways / SQUARED_RANGE_ACROSS));
        float weight = lengthwise * crosswise;
        sum += vec4(across * sideways, edgel.z, 1.0) * weight;
        length_seen += lengthwise;
        heading += doubled_angle(across) * weight;
    }
    float agreement = length(heading) / (sum.w + 1e-6);
    vec4 mean = sum / (sum.w + 1e-6);
    result = vec4(0.5 / LONGEST_WAY * mean.xy + 0.5, stroke_weight(mean.z, agreement, length_seen),
                  1.0 - length(mean.xy) / LONGEST_WAY);
}
