// The normal and depth at each pixel's centre.
#include "lib/surface.glsl"

out vec4 result;

void main() {
    Surface here = surface_at(ivec2(gl_FragCoord.xy));
    result = vec4(here.normal, here.depth);
}
