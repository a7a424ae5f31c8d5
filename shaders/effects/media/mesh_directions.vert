#include "lib/attributes.glsl"
#include "lib/curvature_attributes.glsl"
#include "lib/direction_field.glsl"
#include "lib/view.glsl"

uniform mat4 view_to_clip;

out mat3 tensor;
out float depth;
out vec3 place, normal;

void main() {
    vec4 position = local_to_view * vec4(position_and_id.xyz, 1.0);
    vec2 bends = abs(curvatures);
    vec3 straightest = bends.x < bends.y ? first_direction : cross(smooth_normal, first_direction);
    tensor = direction_tensor(straightest, min(abs(bends.x - bends.y), 6.0) * 0.9, smooth_normal);
    place = position_and_id.xyz;
    normal = vertex_normal;
    depth = -position.z;
    pass_paint_on();
    gl_Position = view_to_clip * position;
}
