// Each triangle has vertices of its own, so that they can carry barycentric coordinates.
#include "lib/view.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec2 vertex_uv;
layout(location = 2) in float vertex_alpha;

uniform mat4 view_to_clip;

out vec3 weights;
out float depth;
out vec4 tint;
out vec2 uv;

void main() {
    vec4 seen = local_to_view * vec4(position, 1.0);
    weights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
    depth = -seen.z;
    tint = vec4(vertex_alpha);
    uv = vertex_uv;
    gl_Position = view_to_clip * seen;
}
