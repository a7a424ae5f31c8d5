// A segment's cover. CAP: 0 round, 1 butt, 2 square. JOIN: 0 round, 1 mitre, 2 bevel.
#include "lib/common.glsl"

flat in vec4 a, b, onward;
out vec4 result;

const float MITRE_LIMIT = 4.0;  // as in SVG

float cross2(vec2 p, vec2 q) { return p.x * q.y - p.y * q.x; }

void main() {
    vec2 way = b.xy - a.xy, along = normalize(way + 1e-9);
    float t = dot(gl_FragCoord.xy - a.xy, along) / max(length(way), 1e-6);
    vec4 here = mix(a, b, saturate(t));
    vec2 offset = gl_FragCoord.xy - here.xy;
    float distance = length(offset), overshoot = -1.0;  // past a straight cut
#if CAP + JOIN > 0
    vec2 outward = t < 0.5 ? -along : along, next = t < 0.5 ? onward.xy : onward.zw;
    vec2 from_end = gl_FragCoord.xy - (t < 0.5 ? a.xy : b.xy);
    float sideways = abs(cross2(offset, along));
    if (next == vec2(0.0)) {
        if (CAP > 0) {
            distance = sideways;
            overshoot = dot(from_end, outward) - (CAP == 2 ? here.z : 0.0);
        }
    } else if (JOIN > 0 && t != saturate(t)) {
        vec2 tip = normalize(outward - next + 1e-9);
        float half_turn = abs(cross2(tip, along));  // its cosine
        distance = max(sideways, abs(cross2(offset, next)));
        if (JOIN == 2 || half_turn * MITRE_LIMIT < 1.0) overshoot = dot(offset, tip) - here.z * half_turn;
        overshoot = max(overshoot, dot(offset, next) - 0.5);  // the next segment takes over there
    }
#endif
#if ANTIALIAS
    float cover = (saturate(here.z - distance + 0.5) - saturate(-here.z - distance + 0.5)) * saturate(0.5 - overshoot);
#else
    float cover = float(distance < max(here.z, 0.52) && here.z > 0.12 && overshoot < 0.0);
#endif
    result = vec4(cover * here.w);
}
