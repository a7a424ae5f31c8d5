// The dark spots of lib/spots.glsl, as black on white, for csrc/image/small_regions.c to clear of
// specks.
#include "lib/cover.glsl"
#include "lib/focus.glsl"
#include "lib/spots.glsl"

out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    if (cover_at(pixel) < 0.5) discard;
    float spot = dark_spot(mean_albedo(pixel), gl_FragCoord.xy);
    bool is_spot = spot * receding_detail(here.depth) > 0.5;
    result = is_spot ? vec4(0.0, 0.0, float(NPR_IN_SPOT) / 255.0, 1.0) : vec4(1.0, 0.0, 0.0, 1.0);
}
