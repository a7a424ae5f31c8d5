// Measures the curvature at each vertex as it is seen from the eye, for features.frag.
#include "styles/ink/mesh_features.glsl"
#include "lib/attributes.glsl"
#include "lib/curvature_attributes.glsl"

uniform mat4 view_to_clip;

out vec4 measures;
out float depth;

void main() {
    vec4 position = local_to_view * vec4(position_and_id.xyz, 1.0);
    Curvature curvature = Curvature(curvatures_and_size.xy, first_direction, smooth_normal,
                                    derivative, curvatures_and_size.z);
    measures = vertex_measures(position.xyz, curvature);
    depth = -position.z;
    pass_paint_on();
    gl_Position = view_to_clip * position;
}
