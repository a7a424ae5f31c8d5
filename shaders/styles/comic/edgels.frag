// Lines from depth and normals, weighted as an inker would: heaviest round the outside and away
// from the light, lighter where one part overlaps another, and thin along creases.
#include "lib/discontinuities.glsl"

uniform vec4 key_light[3];
uniform float outline_width, crease_width, heaviest;
out vec4 result;

float line_width_at(Discontinuity gap) {
    float jump = gap.step / unit;
    if (is_sensor_edge(gap)) return outline_width * sensor_weight(gap);
    float weight = ramp(NPR_LEAST_STEP, 5.0, jump) * (0.6 + 0.25 * ramp(5.0, 40.0, jump)) + 0.15 * step(OPEN_SPACE, gap.step);
    if (gap.front.id != gap.behind.id) weight = max(weight, 0.85);
    vec2 toward = key_light[0].xy - local_to_view[3].xy * key_light[0].w;
    float away = -dot(gap.front.normal.xy, toward) * inversesqrt(dot(toward, toward) + 1e-12);
    float outline = outline_width * weight * (1.0 + (heaviest - 1.0) * max(away, -0.3));
    return max(outline, crease_width * ramp(0.07, 0.14, gap.bend));
}

void main() { result = find_edgel(ivec2(gl_FragCoord.xy)); }
