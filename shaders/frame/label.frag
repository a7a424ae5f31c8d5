// One ground-truth pass, from the sample at each pixel's centre.
#include "lib/surface.glsl"

// The values of LABEL. Any other gives zeros, which is the shadow pass of a frame without shadows.
#define LABEL_NORMAL 0
#define LABEL_DEPTH 1
#define LABEL_ID 2
#define LABEL_SHADOW 3

uniform sampler2D shadow_texture;
uniform float radius;  // of the scene, in its own units
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
#if LABEL == LABEL_NORMAL
    result = here.id > 0.0 ? vec4(here.normal, 0.0) : vec4(0.0);
#elif LABEL == LABEL_DEPTH
    result = vec4(here.depth * radius);
#elif LABEL == LABEL_ID
    result = vec4(here.id);
#elif LABEL == LABEL_SHADOW
    result = fetch(shadow_texture, pixel);
#else
    result = vec4(0.0);
#endif
}
