// How much of a pixel one segment of a stroke covers, with its caps and joins.
#include "lib/common.glsl"
#include "styles/lines/ends.glsl"

flat in vec4 a, b, onward;  // the start, end and neighbours of stroke.vert
flat in vec3 color;
out vec4 result;

float cross2(vec2 p, vec2 q) { return p.x * q.y - p.y * q.x; }

float stroke_cover(float half_width, float distance, float overshoot) {
#if ANTIALIAS
    float across = saturate(half_width - distance + 0.5) - saturate(-half_width - distance + 0.5);
    return across * saturate(0.5 - overshoot);
#else
    const float FAINTEST_HALF_WIDTH = 0.12;  // Thinner lines are left out.
    const float UNBROKEN_HALF_WIDTH = 0.52;  // A line drawn any thinner would break up.
    bool within = distance < max(half_width, UNBROKEN_HALF_WIDTH);
    return float(within && half_width > FAINTEST_HALF_WIDTH && overshoot < 0.0);
#endif
}

void main() {
    vec2 way = b.xy - a.xy, along = normalize(way + 1e-9);
    float t = dot(gl_FragCoord.xy - a.xy, along) / max(length(way), 1e-6);
    vec4 here = mix(a, b, saturate(t));
    float half_width = here.z, opacity = here.w;
    vec2 offset = gl_FragCoord.xy - here.xy;
    float distance = length(offset), overshoot = -1.0;  // past a straight cut
#if CAP != ROUND_CAP || JOIN != ROUND_JOIN
    vec2 outward = t < 0.5 ? -along : along, next = t < 0.5 ? onward.xy : onward.zw;
    vec2 from_end = gl_FragCoord.xy - (t < 0.5 ? a.xy : b.xy);
    float sideways = abs(cross2(offset, along));
    if (next == vec2(0.0)) {
        if (CAP != ROUND_CAP) {
            distance = sideways;
            overshoot = dot(from_end, outward) - (CAP == SQUARE_CAP ? half_width : 0.0);
        }
    } else if (JOIN != ROUND_JOIN && t != saturate(t)) {
        vec2 tip = normalize(outward - next + 1e-9);
        float half_turn = abs(cross2(tip, along));  // its cosine
        distance = max(sideways, abs(cross2(offset, next)));
        bool bevelled = JOIN == BEVEL_JOIN || half_turn * MITRE_LIMIT < 1.0;
        if (bevelled) overshoot = dot(offset, tip) - half_width * half_turn;
        overshoot = max(overshoot, dot(offset, next) - 0.5);  // The next segment takes over there.
    }
#endif
    result = vec4(color, 1.0) * stroke_cover(half_width, distance, overshoot) * opacity;
}
