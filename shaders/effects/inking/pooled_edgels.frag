// For a fast frame: weighs each edgel by those along its line, as csrc/trace/strokes.c weighs a
// whole curve. It takes a few strides each way, and turns with the edgels that it lands on.
#include "lib/common.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;
uniform float stride;  // in texels
out vec4 result;

// Moves to the best aligned of the three edgels that lie across the way ahead. Returns its weight.
float advance(inout vec2 place, inout vec2 along) {
    const vec2 ASKEW_TO_ALIGNED = vec2(0.6, 0.85);  // cosines
    vec2 ahead = place + stride * along, aside = vec2(-along.y, along.x), turned = along;
    float best = 0.0;
    place = ahead;
#pragma unroll 3
    for (int i = -1; i <= 1; i++) {
        vec2 texel = floor(ahead + float(i) * aside);
        Edgel other = unpack_edgel(fetch(edgels, ivec2(texel)));
        vec2 way = normalize(vec2(other.across.y, -other.across.x));
        float cosine = dot(way, along);
        float weight = other.weight * ramp(ASKEW_TO_ALIGNED.x, ASKEW_TO_ALIGNED.y, abs(cosine));
        if (weight > best) {
            best = weight;
            place = texel + 0.5 + other.offset;
            turned = sign(cosine) * way;
        }
    }
    along = turned;
    return best;
}

void main() {
    const int STRIDES = 3;
    const vec2 SPECK_TO_LINE = vec2(0.2, 0.75);  // the share of strides that land on a line
    const float FULL_WEIGHT = 0.3;
    vec4 texel = fetch(edgels, ivec2(gl_FragCoord.xy));
    Edgel own = unpack_edgel(texel);
    if (own.weight == 0.0) discard;
    vec2 sums = vec2(0.0), place, along;
    for (int i = 0; i < 2 * STRIDES; i++) {
        if (i % STRIDES == 0) {
            place = gl_FragCoord.xy + own.offset;
            along = normalize(vec2(own.across.y, -own.across.x)) * (i == 0 ? 1.0 : -1.0);
        }
        float weight = advance(place, along);
        sums += vec2(weight, min(weight / FULL_WEIGHT, 1.0));
    }
    float mean = (sums.x + own.weight) / float(2 * STRIDES + 1);
    float shown = ramp(SPECK_TO_LINE.x, SPECK_TO_LINE.y, sums.y / float(2 * STRIDES));
    texel.z = shown * mean;
    result = texel;
}
