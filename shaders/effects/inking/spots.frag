// For csrc/image/spots.h: red is 1 on dark paint, green is how well a ground sets that off, and
// blue is how surely dark it is.
#include "lib/cover.glsl"
#include "lib/spots.glsl"

out vec4 result;

void main() {
    const vec2 DIM_TO_LIGHT = vec2(0.44, 0.56);
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if (cover_at(pixel) < 0.5) discard;
#if SPOTS == ALBEDO_SPOTS
    float paint = luminance(mean_albedo(pixel));
    float dark = ramp(pale_to_dark.x, pale_to_dark.y, paint);
    float light = ramp(DIM_TO_LIGHT.x, DIM_TO_LIGHT.y, paint);
    float allowed = allows_spots(surface_at(pixel));
#else
    float dark = dark_spot(mean_albedo(pixel), gl_FragCoord.xy);
    float light = step(dark, 0.5), allowed = 1.0;
#endif
    result = vec4(float(dark > 0.5), light, saturate(2.0 * dark - 1.0) * allowed, 1.0);
}
