// Cracks that say which kind of stroke they are, in the two lowest bits of their bytes. The rest of
// a byte is the line's strength.
#include "lib/discontinuities.glsl"

uniform vec4 wanted;  // for each of the tags below
out vec4 result;

const float SILHOUETTE = 0.0, CONTOUR = 1.0, CREASE = 2.0, SEAM = 3.0;

float tagged(float strength, float tag) {
    const float GRADES = 63.0;
    float grade = floor(strength * GRADES + 0.5);
    return grade > 0.0 ? (4.0 * grade + tag) / 255.0 : 0.0;
}

float line_width_at(Discontinuity gap) {
    const float FULL_STEP = 4.0;  // in reference pixels
    const vec2 CREASE_RAMP = vec2(0.1, 0.18);
    if (gap.front.id == 0.0) return 0.0;
    if (is_sensor_edge(gap)) return tagged(wanted.y * sensor_weight(gap), CONTOUR);
    bool is_border = gap.front.id != gap.behind.id;
    float crease = wanted.z * ramp(CREASE_RAMP.x, CREASE_RAMP.y, gap.bend);
#if NORMAL_MAPS_ONLY
    bool is_mapped = has_normal_map(gap.front.id) && gap.step == 0.0 && !is_border;
    return tagged(crease * float(is_mapped), CREASE);
#else
    if (gap.behind.id == 0.0) return wanted.x > 0.0 ? tagged(1.0, SILHOUETTE)
                                                    : tagged(wanted.y, CONTOUR);
    float contour = wanted.y * ramp(NPR_LEAST_STEP, FULL_STEP, gap.step / unit);
    float strength = max(max(contour, crease), wanted.w * float(is_border));
    float tag = 2.0 * contour > strength ? CONTOUR : 2.0 * crease > strength ? CREASE : SEAM;
    return tagged(strength, tag);
#endif
}

void main() { result = find_cracks(ivec2(gl_FragCoord.xy)); }
