// For csrc/image/spots.h: red is 0 on what is dark enough to be filled in, and green is 1 on a
// ground that is light enough to set it off.
#include "lib/cover.glsl"
#include "lib/focus.glsl"
#include "lib/spots.glsl"

out vec4 result;

void main() {
    const float DARK = 0.34, LIGHT = 0.5;
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if (cover_at(pixel) < 0.5) discard;
#if SPOTS == ALBEDO_SPOTS
    float paint = luminance(mean_albedo(pixel));
    bool is_dark = paint < DARK;
    bool is_light = paint > LIGHT && receding_detail(surface_at(pixel).depth) > 0.5;
#else
    bool is_dark = dark_spot(mean_albedo(pixel), gl_FragCoord.xy) > 0.5, is_light = !is_dark;
#endif
    result = vec4(float(!is_dark), float(is_light), 0.0, 1.0);
}
