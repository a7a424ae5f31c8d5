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

// The same, antialiased. `seen` is the pixel's centre, or a covered corner if that is empty.
float smooth_cover(ivec2 pixel, out Surface seen) {
    vec4 best = fetch(surface_texture, centre_sample(pixel));
    float cover = float(best.w > 0.0);
#if SAMPLES == 2
    cover /= 3.0;
    for (int i = 0; i < 4; i++) {
        vec4 corner = fetch(surface_texture, centre_sample(pixel) + 2 * ivec2(i % 2, i / 2) - 1);
        cover += float(corner.w > 0.0) / 6.0;
        best = best.w > 0.0 ? best : corner;
    }
#endif
    seen = Surface(best.w > 0.0 ? best.x : 1.0, unpack_normal(best.yz), best.w);
    return COVER_FROM_ALPHA == 1 ? cover_at(pixel) : cover;
}
