// Passes a mesh's vertices to wires.geom as they are.
layout(location = 0) in vec4 position_and_id;
layout(location = 2) in vec4 vertex_tint;
layout(location = 3) in vec2 vertex_uv;

out vec4 corner, corner_tint;
out vec2 corner_uv;

void main() {
    corner = position_and_id;
    corner_tint = vertex_tint;
    corner_uv = vertex_uv;
}
