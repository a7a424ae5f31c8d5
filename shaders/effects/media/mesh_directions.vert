// Gives each vertex a tensor for the direction field. The more its two principal curvatures differ
// in size, the more certain its direction is.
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
    vec2 bends = abs(curvatures_and_size.xy);
    vec3 straightest = bends.x < bends.y ? first_direction : cross(smooth_normal, first_direction);
    const float MOST_ANISOTROPY = 6.0, CERTAINTY_GAIN = 0.9;
    float certainty = min(abs(bends.x - bends.y), MOST_ANISOTROPY) * CERTAINTY_GAIN;
    tensor = direction_tensor(straightest, certainty, smooth_normal);
    place = position_and_id.xyz / curvatures_and_size.z;
    normal = vertex_normal;
    depth = -position.z;
    pass_paint_on();
    gl_Position = view_to_clip * position;
}
