// Edgels on steps in depth, creases, and borders between objects or materials.
#include "lib/discontinuities.glsl"
#include "effects/outline/widths.glsl"

uniform vec4 kinds;  // depth, normal, id, material
out vec4 result;

float line_width_at(Discontinuity gap) {
    if (gap.front.id == 0.0 || (CUTOUTS_ONLY == 1 && !is_cut_out(gap.front.id))) return 0.0;
    if (is_sensor_edge(gap)) return kinds.x * line_width * sensor_weight(gap);
    bool outer = gap.behind.id == 0.0;
    if (outer && OUTERMOST == 0) return 0.0;
    float weight = max(kinds.x * ramp(NPR_LEAST_STEP, 4.0, gap.step / unit), kinds.y * ramp(0.1, 0.18, gap.bend));
    // Left to itself, the style draws creases and slight overlaps lighter than silhouettes.
    if (WEIGHTED == 1) weight *= 0.6 + 0.4 * ramp(6.0, 30.0, gap.step / unit);
    if (gap.front.id != gap.behind.id) weight = max(weight, max(kinds.z, float(outer)));
#if BY_MATERIAL
    if (material_of(gap.front.id).number != material_of(gap.behind.id).number) weight = 1.0;
#endif
    return weight * width_for(gap.front.id);
}

void main() { result = find_edgel(ivec2(gl_FragCoord.xy)); }
