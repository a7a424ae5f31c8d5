#include "styles/ink/mesh_features.glsl"
#include "lib/attributes.glsl"
#include "lib/curvature_attributes.glsl"

uniform mat4 view_to_clip;

out vec4 measures;
out float depth;

void main() {
    vec4 position = local_to_view * vec4(position_and_id.xyz, 1.0);
    measures = vertex_measures(position.xyz, Curvature(curvatures, first_direction, smooth_normal, derivative));
    depth = -position.z;
    pass_paint_on();
    gl_Position = view_to_clip * position;
}
