// Lines from depth and normals, weighted as an inker would: heaviest round the outside and away
// from the light, lighter where one part overlaps another, and thin along creases.
#include "lib/cracks.glsl"

uniform vec4 key_light[3];
uniform float outline_width, crease_width, heaviest;
out vec4 result;

float crack_width(Crack crack) {
    float jump = crack.step / unit;
    if (is_sensor_edge(crack)) return outline_width * sensor_weight(crack);
    float weight = ramp(LEAST_STEP, 5.0, jump) * (0.6 + 0.25 * ramp(5.0, 40.0, jump)) + 0.15 * step(OPEN_SPACE, crack.step);
    if (crack.front.id != crack.behind.id) weight = max(weight, 0.85);
    vec2 toward = key_light[0].xy - local_to_view[3].xy * key_light[0].w;
    float away = -dot(crack.front.normal.xy, toward) * inversesqrt(dot(toward, toward) + 1e-12);
    float outline = outline_width * weight * (1.0 + (heaviest - 1.0) * max(away, -0.3));
    return max(outline, crease_width * ramp(0.07, 0.14, crack.bend));
}

void main() { result = find_seed(ivec2(gl_FragCoord.xy)); }
