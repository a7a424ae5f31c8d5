// For csrc/image/spots.h: red is 1 on dark paint, green is how well a ground sets that off, and
// blue is how surely dark it is.
#include "lib/cover.glsl"
#include "lib/spots.glsl"

out vec4 result;

// Whether dark paint lies well behind this pixel, next to it. A hat's brim must not join an eye.
bool hides_dark_paint(ivec2 pixel, float depth) {
    const float LEAST_STEP = 8.0;  // in reference pixels
    bool hides = false;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        ivec2 next = pixel + ivec2(i & 1, 1 - (i & 1)) * ((i & 2) - 1);
        bool is_behind = surface_at(next).depth - depth > LEAST_STEP * unit * pixel_width(depth);
        hides = hides || (is_behind && luminance(mean_albedo(next)) < pale_to_dark.x);
    }
    return hides;
}

void main() {
    const vec2 DIM_TO_LIGHT = vec2(0.44, 0.56);
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if (cover_at(pixel) < 0.5) discard;
#if SPOTS == ALBEDO_SPOTS
    float paint = luminance(mean_albedo(pixel));
    float dark = ramp(pale_to_dark.x, pale_to_dark.y, paint);
    float light = ramp(DIM_TO_LIGHT.x, DIM_TO_LIGHT.y, paint);
    Surface here = surface_at(pixel);
    float allowed = allows_spots(here);
    if (hides_dark_paint(pixel, here.depth)) dark = 0.0;
#else
    float dark = dark_spot(mean_albedo(pixel), gl_FragCoord.xy);
    float light = step(dark, 0.5), allowed = 1.0;
#endif
    result = vec4(float(dark > 0.5), light, saturate(2.0 * dark - 1.0) * allowed, 1.0);
}
