// How much of a pixel the subject covers.
#include "lib/surface.glsl"

uniform sampler2D alpha_texture;

float cover_at(ivec2 pixel) {
#if COVER_FROM_ALPHA
    return fetch(alpha_texture, pixel).a;
#else
    return float(surface_at(pixel).id > 0.0);
#endif
}
