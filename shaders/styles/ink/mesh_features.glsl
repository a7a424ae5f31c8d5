// The measures of a mesh, first for each vertex and then for each pixel.
#include "styles/ink/measures.glsl"
#include "styles/ink/curvature.glsl"

uniform vec2 feature_range;  // the values that give bare paper and full ink
uniform float usual_curvature;

// The feature, n.v, radial curvature and mean curvature, at a position in view space.
vec4 vertex_measures(vec3 position, Curvature c) {
    const float LEAST_SINE = 0.05;
    vec3 eye = toward_eye(position) * mat3(local_to_view);
    float facing = dot(c.normal, eye);
    vec2 w = vec2(dot(eye, c.direction), dot(eye, cross(c.normal, c.direction))) + 1e-9;
    vec2 k = c.principal;
    float sine = length(w), mean = 0.5 * (k.x + k.y);
    // Seen head-on, w has no direction; the factor of sine fades the feature out there.
    float radial = radial_derivative(c, w / sine, facing / max(sine, LEAST_SINE)) * sine;
    float feature = chosen_feature(radial, mean, k.x * k.y, max(k.x, k.y), min(k.x, k.y));
    return vec4(feature, facing, radial_curvature(c, w / sine) / c.size, mean);
}

vec4 pixel_measures(vec4 measures, bool front, float depth) {
    // From behind, all but the Gaussian curvature change sign.
    const vec4 BACK_SIGNS = vec4(FEATURE == GAUSSIAN_FEATURE ? 1.0 : -1.0, -1.0, -1.0, -1.0);
    const float HOLLOWNESS_GAIN = 0.25;
    vec4 seen = measures * (front ? vec4(1.0) : BACK_SIGNS);
    return vec4(near_contour(seen.y, seen.z * pixel_width(depth)),
                1.0 - ramp(feature_range.x, feature_range.y, seen.x),
                0.5 - HOLLOWNESS_GAIN * seen.w / usual_curvature, 1.0);
}
