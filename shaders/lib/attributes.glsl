// The vertex buffers of a scene, and the outputs that lib/base_color.glsl reads.
layout(location = 0) in vec4 position_and_id;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec4 vertex_tint;
layout(location = 3) in vec2 vertex_uv;

out vec4 tint;
out vec2 uv;

void pass_paint_on() {
    tint = vertex_tint;
    uv = vertex_uv;
}
