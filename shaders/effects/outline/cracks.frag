// Cracks on steps in depth, creases, and borders between objects or materials.
#include "lib/discontinuities.glsl"

uniform vec4 kinds;  // depth, normal, id, material
out vec4 result;

float line_width_at(Discontinuity gap) {
    const float FULL_STEP = 4.0;  // A step of this many reference pixels gets a whole line.
    const vec2 CREASE_RAMP = vec2(0.1, 0.18), DEEP_RAMP = vec2(6.0, 30.0);
    const float LIGHT_WEIGHT = 0.6, DEEP_BONUS = 0.4;
    if (gap.front.id == 0.0 || (CUTOUTS_ONLY == 1 && !is_cut_out(gap.front.id))) return 0.0;
    if (is_sensor_edge(gap)) return kinds.x * sensor_weight(gap);
    bool outer = gap.behind.id == 0.0;
    float jump = gap.step / unit;
    float weight = max(kinds.x * ramp(NPR_LEAST_STEP, FULL_STEP, jump),
                       kinds.y * ramp(CREASE_RAMP.x, CREASE_RAMP.y, gap.bend));
    // Left to itself, the style draws creases and slight overlaps lighter than silhouettes.
    if (WEIGHTED == 1) weight *= LIGHT_WEIGHT + DEEP_BONUS * ramp(DEEP_RAMP.x, DEEP_RAMP.y, jump);
    if (gap.front.id != gap.behind.id) weight = max(weight, max(kinds.z, float(outer)));
#if BY_MATERIAL
    if (material_of(gap.front.id).number != material_of(gap.behind.id).number) weight = 1.0;
#endif
    return weight;
}

void main() { result = pack_cracks(find_cracks(ivec2(gl_FragCoord.xy))); }
