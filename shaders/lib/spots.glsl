// Small dark things on a light ground, such as pupils and lettering. An inker fills them in.
#include "lib/common.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/surface.glsl"

// The values of SPOTS.
#define ALBEDO_SPOTS 1
#define PHOTO_SPOTS 2

// The albedo, blurred and premultiplied; or the broad scale of _effects/photos.py.
uniform sampler2D surroundings;
uniform vec2 pale_to_dark;  // the greys between which paint becomes a spot's

// How far a surface may have spots here, 0..1.
float allows_spots(Surface here) {
#if NPR_SPOTLESS
    if (npr_is_spotless(here.id)) return 0.0;
#endif
    return receding_detail(here.depth);
}

// 1 on such a spot.
float dark_spot(vec3 albedo, vec2 page) {
#if SPOTS == ALBEDO_SPOTS
    const vec2 DIM_TO_LIGHT = vec2(0.57, 0.63);  // Beside a broad dark area it is about a half.
    vec4 round_it = on_page(surroundings, page);
    return ramp(pale_to_dark.x, pale_to_dark.y, luminance(albedo)) *
           ramp(DIM_TO_LIGHT.x, DIM_TO_LIGHT.y, luminance(round_it.rgb) / max(round_it.a, 1e-3));
#elif SPOTS == PHOTO_SPOTS
    const vec2 PALE_TO_DARK = vec2(0.62, 0.45);  // as a share of the surroundings
    const vec2 DIM_TO_LIGHT = vec2(0.52, 0.6), ROUGH_TO_SMOOTH = vec2(0.56, 0.46);
    vec4 round_it = on_page(surroundings, page);
    float ground = luminance(round_it.rgb);
    return ramp(PALE_TO_DARK.x, PALE_TO_DARK.y, luminance(albedo) / (ground + 1e-3)) *
           ramp(DIM_TO_LIGHT.x, DIM_TO_LIGHT.y, ground) *
           ramp(ROUGH_TO_SMOOTH.x, ROUGH_TO_SMOOTH.y, round_it.a);
#else
    return 0.0;
#endif
}
