// For a fast frame: the way from each coarse texel to the bottom of its fold, and that fold's
// weight. The way changes evenly across the line, so field_lines.frag needs one filtered tap.
#include "effects/inking/field.glsl"
#include "effects/inking/folds.glsl"

out vec4 result;

// The mean curvature at `along` each way from a point.
vec3 round_point(vec2 middle, vec2 along) {
    return 0.5 * (curvature_at(middle + along) + curvature_at(middle - along));
}

void main() {
    const float NEAR = 1.2, FLANK = 0.8, FAR = 3.2;        // texels along the fold
    const float NEAR_SHARE = 0.7, FURTHEST_WEIGHED = 0.9;  // the second in texels
    // The weaker end counts for more, so that a fold tapers and a dent fades.
    const vec3 MIDDLE_AND_ENDS = vec3(0.45, 0.35, 0.2);
    vec4 own = texelFetch(screen_curvature, ivec2(gl_FragCoord.xy), 0);
    if (own.w == 0.0) discard;
    vec3 here = unpack_curvature(own);
    vec3 near = mix(here, round_point(vec2(0.0), NEAR * along_flow(here)), NEAR_SHARE);
    vec2 across = across_flow(near), along = npr_quarter_turn(across);
    vec3 project = projection(across);
    float left = dot(round_point(-across, FLANK * along), project), middle = dot(near, project);
    float right = dot(round_point(across, FLANK * along), project);
    // A parabola through three samples finds the bottom.
    float peak = 2.0 * middle - left - right, rise = 0.5 * (right - left);
    vec2 way = across * clamp(rise / max(peak, 1e-6), -NPR_FIELD_REACH, NPR_FIELD_REACH);
    // It is weighed there, so that the texels on both its sides agree.
    vec2 at = way / max(length(way) / FURTHEST_WEIGHED, 1.0);
    vec2 ends = project * mat2x3(curvature_at(at + FAR * along), curvature_at(at - FAR * along));
    float bottom = dot(round_point(at, FLANK * along), project);
    float hollowness = dot(vec3(bottom, min(ends.x, ends.y), max(ends.x, ends.y)), MIDDLE_AND_ENDS);
    result = pack_field(way, fold_weight(hollowness, peak, threshold));
}
