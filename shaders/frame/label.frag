// One ground-truth pass. LABEL: 0 normal, 1 depth, 2 id, 3 shadow, 4 no shadow.
#include "lib/surface.glsl"

uniform sampler2D shadow_texture;
uniform float radius;  // of the scene, in its own units
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
#if LABEL == 0
    result = here.id > 0.0 ? vec4(here.normal, 0.0) : vec4(0.0);
#elif LABEL == 1
    result = vec4(here.depth * radius);
#elif LABEL == 2
    result = vec4(here.id);
#elif LABEL == 3
    result = fetch(shadow_texture, pixel);
#else
    result = vec4(0.0);
#endif
}
