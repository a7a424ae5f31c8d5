// The measures of a mesh, first for each vertex and then for each pixel.
// FEATURE: 0 the derivative of radial curvature, 1 mean, 2 Gaussian, 3 maximum, 4 minimum curvature.
#include "styles/ink/measures.glsl"
#include "styles/ink/curvature.glsl"

uniform vec2 feature_range;  // the values that give bare paper and full ink
uniform float usual_curvature;

// The feature, n.v, radial curvature and mean curvature, at a position in view space.
vec4 vertex_measures(vec3 position, Curvature c) {
    vec3 eye = toward_eye(position) * mat3(local_to_view);
    float facing = dot(c.normal, eye);
    vec2 w = vec2(dot(eye, c.direction), dot(eye, cross(c.normal, c.direction))) + 1e-9, k = c.principal;
    float sine = length(w), mean = 0.5 * (k.x + k.y);
    // Seen head-on, w has no direction; the factor of sine fades the feature out there.
    float features[5] = float[](radial_derivative(c, w / sine, facing / max(sine, 0.05)) * sine, mean,
                                k.x * k.y, max(k.x, k.y), min(k.x, k.y));
    return vec4(features[FEATURE], facing, radial_curvature(c, w / sine), mean);
}

vec4 pixel_measures(vec4 measures, bool front, float depth) {
    vec4 seen = measures * (front ? vec4(1.0) : vec4(FEATURE == 2 ? 1.0 : -1.0, -1.0, -1.0, -1.0));
    return vec4(near_contour(seen.y, seen.z * pixel_width(depth)), 1.0 - ramp(feature_range.x, feature_range.y, seen.x),
                0.5 - 0.25 * seen.w / usual_curvature, 1.0);
}
