// The surface's own colour at each pixel's centre, without light.
#include "lib/background.glsl"
#include "lib/surface.glsl"

out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = on_background(vec4(albedo_at(pixel), 1.0) * float(surface_at(pixel).id > 0.0));
}
