// The surface, with normals from its depth.
#include "lib/planes.glsl"

out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    if (here.id == 0.0) discard;
    vec3 normal = plane_normal(here.depth, slopes_at(pixel, here, 0.0));
    result = vec4(here.depth, pack_normal(normal), here.id);
}
