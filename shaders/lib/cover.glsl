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
    const float SIXTHS = 6.0;  // the centre counts for two of these, and each corner for one
    vec4 best = npr_surface_texel(pixel);
    float cover = float(best.w > 0.0);
#if CENTRES_APART
    vec2 bytes = floor(fetch(extras_texture, pixel).gb * 255.0 + 0.5);
    cover = bytes.x / SIXTHS;
    bool beside = best.w == 0.0 && cover > 0.0;
    // Pixels that need no corner all fetch one texel, which stays in the cache.
    ivec2 corner_at = beside ? corner_sample(pixel, int(bytes.y)) : ivec2(0);
    vec4 corner = npr_nearest(edge_sample_texture, corner_at);
    best = beside ? corner : best;
#elif SAMPLES == 2
    cover /= SIXTHS / 2.0;
    for (int i = 0; i < 4; i++) {
        vec4 corner = npr_nearest(surface_texture, corner_sample(pixel, i));
        cover += float(corner.w > 0.0) / SIXTHS;
        best = best.w > 0.0 ? best : corner;
    }
#endif
    seen = Surface(best.w > 0.0 ? best.x : 1.0, unpack_normal(best.yz), best.w);
    return COVER_FROM_ALPHA == 1 ? cover_at(pixel) : cover;
}
