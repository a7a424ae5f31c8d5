// Takes a mesh to view space and clip space, for surface.frag.
#include "lib/attributes.glsl"
#include "lib/view.glsl"

uniform mat4 view_to_clip;

out vec4 position_and_offset;
out vec3 normal;
flat out float id;

void main() {
    vec4 position = local_to_view * vec4(position_and_id.xyz, 1.0);
    normal = mat3(local_to_view) * vertex_normal;
    // The offset of the vertex's tangent plane from the local origin.
    position_and_offset = vec4(position.xyz, dot(position_and_id.xyz, vertex_normal));
    id = position_and_id.w;
    pass_paint_on();
    gl_Position = view_to_clip * position;
}
