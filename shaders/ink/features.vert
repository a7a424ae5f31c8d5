// FEATURE: 0 the derivative of radial curvature, 1 mean, 2 Gaussian, 3 maximum, 4 minimum curvature.
#include "lib/attributes.glsl"
#include "lib/curvature.glsl"
#include "lib/view.glsl"

uniform mat4 view_to_clip;

out vec4 measures;  // the feature, n.v, radial curvature, mean curvature
out float depth;

void main() {
    vec4 position = local_to_view * vec4(position_and_id.xyz, 1.0);
    vec3 eye = toward_eye(position.xyz) * mat3(local_to_view);
    float facing = dot(smooth_normal, eye);
    vec2 w = vec2(dot(eye, first_direction), dot(eye, cross(smooth_normal, first_direction))) + 1e-9;
    float sine = length(w), mean = 0.5 * (curvatures.x + curvatures.y);
    // Seen head-on, w has no direction; the factor of sine fades the feature out there.
    float features[5] = float[](radial_derivative(w / sine, facing / max(sine, 0.05)) * sine, mean,
                                curvatures.x * curvatures.y, max(curvatures.x, curvatures.y), min(curvatures.x, curvatures.y));
    measures = vec4(features[FEATURE], facing, radial_curvature(w / sine), mean);
    depth = -position.z;
    pass_paint_on();
    gl_Position = view_to_clip * position;
}
