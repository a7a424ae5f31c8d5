// Edgels along the bottom of folds that are narrow, deep and long, one to a texel of the coarse
// normals.
#include "effects/inking/folds.glsl"
#include "lib/edgel.glsl"
#include "lib/line_density.glsl"

out vec4 result;

// Blends a tensor with those on both sides along its fold. Tensors are summed, not their sizes, so
// only a fold that keeps its direction adds up. `weights` are the centre's and each side's.
vec3 smoothed_along_fold(vec3 centre, float texels, vec2 weights) {
    vec2 along = along_flow(centre) * texels;
    return weights.x * centre + weights.y * (curvature_at(along) + curvature_at(-along));
}

void main() {
    const float HOPELESS_SHARE = 0.6;  // of the threshold
    const float NEAR_TEXELS = 1.1, FAR_TEXELS = 2.4;
    const vec2 NEAR_WEIGHTS = vec2(0.3, 0.35), FAR_WEIGHTS = vec2(0.62, 0.19);
    const float FURTHEST_BOTTOM = 0.75;  // in texels; a further one is a neighbour's to find
    const float DENSITY_PENALTY = 3.0;
    vec3 here = unpack_curvature(fetch(screen_curvature, ivec2(gl_FragCoord.xy)));
    if (largest_eigenvalue(here) < HOPELESS_SHARE * threshold) discard;
    vec3 near = smoothed_along_fold(here, NEAR_TEXELS, NEAR_WEIGHTS);
    vec3 whole = smoothed_along_fold(near, FAR_TEXELS, FAR_WEIGHTS);
    vec2 across = across_flow(whole);
    vec3 project = projection(across);

    // A parabola through three samples finds the bottom.
    float left = dot(curvature_at(-across), project), right = dot(curvature_at(across), project);
    float middle = dot(here, project), curve = 2.0 * middle - left - right;
    float bottom = peak_between(left, middle, right);
    if (curve <= 0.0 || abs(bottom) > FURTHEST_BOTTOM) discard;

    float crowded = line_density_at(gl_FragCoord.xy * float(coarse_cell));
    float needed = threshold * (1.0 + DENSITY_PENALTY * crowded);
    result = pack_edgel(across * bottom, across, fold_weight(dot(whole, project), curve, needed));
}
