// For a fast frame: cracks as wide as _geometry/strokes/pen.py would make their strokes.
#include "lib/discontinuities.glsl"

uniform vec4 widths;  // of silhouettes, contours, creases and seams
uniform float by_strength, depth_cue;
out vec4 result;

float pen_width(float width, float strength, float depth) {
    const float WEAKEST_THINNING = 0.8, FAINTEST = 0.15, DEPTH_OCTAVES = 1.5;
    width *= 1.0 - WEAKEST_THINNING * by_strength * (1.0 - sqrt(strength));
    width *= min(strength / FAINTEST, 1.0);
    return width * exp2(-DEPTH_OCTAVES * depth_cue * clamp(behind_focus(depth), -1.0, 1.0));
}

float line_width_at(Discontinuity gap) {
    const float FULL_STEP = 4.0;  // These two are as in effects/inking/kind_cracks.frag.
    const vec2 CREASE_RAMP = vec2(0.1, 0.18);
    if (gap.front.id == 0.0) return 0.0;
    float contour = ramp(NPR_LEAST_STEP, FULL_STEP, gap.step / unit);
    if (is_sensor_edge(gap)) contour = sensor_weight(gap);
    float outer = float(gap.behind.id == 0.0), seam = float(gap.front.id != gap.behind.id);
    vec4 strengths = vec4(outer, contour, ramp(CREASE_RAMP.x, CREASE_RAMP.y, gap.bend), seam);
    if (is_sensor_edge(gap)) strengths *= vec4(0, 1, 0, 0);
    vec4 own = widths * strengths;
    float most = max(max(own.x, own.y), max(own.z, own.w));
    float width = own.x == most ? widths.x : own.y == most ? widths.y
                : own.z == most ? widths.z : widths.w;
    return pen_width(width, most / max(width, 1e-6), gap.front.depth);
}

void main() { result = pack_cracks(find_cracks(ivec2(gl_FragCoord.xy))); }
