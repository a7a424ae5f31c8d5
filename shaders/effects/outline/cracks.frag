// Seeds on steps in depth, creases, and borders between objects or materials.
#include "lib/cracks.glsl"
#include "effects/outline/widths.glsl"

uniform vec4 kinds;  // depth, normal, id, material
out vec4 result;

float crack_width(Crack crack) {
    if (crack.front.id == 0.0 || (CUTOUTS_ONLY == 1 && !is_cut_out(crack.front.id))) return 0.0;
    if (is_sensor_edge(crack)) return kinds.x * line_width * sensor_weight(crack);
    bool outer = crack.behind.id == 0.0;
    if (outer && OUTERMOST == 0) return 0.0;
    float weight = max(kinds.x * ramp(LEAST_STEP, 4.0, crack.step / unit), kinds.y * ramp(0.1, 0.18, crack.bend));
    // Left to itself, the style draws creases and slight overlaps lighter than silhouettes.
    if (WEIGHTED == 1) weight *= 0.6 + 0.4 * ramp(6.0, 30.0, crack.step / unit);
    if (crack.front.id != crack.behind.id) weight = max(weight, max(kinds.z, float(outer)));
#if BY_MATERIAL
    if (material_of(crack.front.id).number != material_of(crack.behind.id).number) weight = 1.0;
#endif
    return weight * width_for(crack.front.id);
}

void main() { result = find_seed(ivec2(gl_FragCoord.xy)); }
