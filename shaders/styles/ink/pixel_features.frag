// What features.frag draws, from the triangles that the C rasteriser found.
#include "styles/ink/mesh_features.glsl"
#include "lib/surface.glsl"
#include "lib/triangles.glsl"

uniform sampler2D vertex_values;
out vec4 result;

void main() {
    bool front;
    vec4 measures = interpolated(vertex_values, front);
    result = pixel_measures(measures, front, surface_at(ivec2(gl_FragCoord.xy)).depth);
}
