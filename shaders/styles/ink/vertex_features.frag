// What features.vert works out, with a texel for each vertex.
#include "styles/ink/mesh_features.glsl"

// The first two end in a curvature, and the third in the size.
uniform sampler2D positions, directions, normals, derivatives;
out vec4 result;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 position = texelFetch(positions, at, 0), direction = texelFetch(directions, at, 0);
    vec4 normal = texelFetch(normals, at, 0);
    Curvature c = Curvature(vec2(position.w, direction.w), direction.xyz, normal.xyz,
                            texelFetch(derivatives, at, 0), normal.w);
    result = vertex_measures((local_to_view * vec4(position.xyz, 1.0)).xyz, c);
}
