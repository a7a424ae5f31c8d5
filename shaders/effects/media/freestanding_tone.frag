// The tones of freestanding things alone, so that the ground does not change how they are drawn.
#include "lib/objects.glsl"
#include "lib/surface.glsl"

uniform sampler2D seen;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float id = surface_at(pixel).id;
    result = id > 0.0 && is_freestanding(id) ? fetch(seen, pixel) : vec4(0.0);
}
