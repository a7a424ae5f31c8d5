// The albedo at the output size.
#include "lib/surface.glsl"

out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = vec4(mean_albedo(pixel), 1.0) * float(surface_at(pixel).id > 0.0);
}
