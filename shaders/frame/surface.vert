// Takes a mesh to view space and clip space, for surface.frag.
#include "lib/attributes.glsl"
#include "lib/view.glsl"

uniform mat4 view_to_clip;

out vec4 position_and_offset;
out vec3 normal;
flat out float id;

// Drivers round a corner to 1/256 of a sample. Rounded first to that share of a pixel, it lies in
// the same place in both grids of samples, so that labels and pictures agree on what is where.
vec4 snapped(vec4 position) {
    const float STEPS = 256.0, NEAREST = 1e-6;
    if (ORTHOGRAPHIC == 0 && -position.z < NEAREST) return position;
    vec2 page = round(page_position(position.xyz) * STEPS) / STEPS;
    return vec4(view_position(page, -position.z), 1.0);
}

void main() {
    vec4 position = local_to_view * vec4(position_and_id.xyz, 1.0);
    normal = mat3(local_to_view) * vertex_normal;
    // The offset of the vertex's tangent plane from the local origin.
    position_and_offset = vec4(position.xyz, dot(position_and_id.xyz, vertex_normal));
    id = position_and_id.w;
    pass_paint_on();
    gl_Position = view_to_clip * snapped(position);
}
