// For a style that draws in cells. Red is set if a cell goes to this plan, and blue if it touches a
// part of another style. Green is as in mask.frag.
#include "lib/parts.glsl"
#include "lib/surface.glsl"

uniform float cell, least_share;
out vec4 result;

void main() {
    const int TAPS_A_SIDE = 4;
    vec2 sums = vec2(0.0);
    for (int i = 0; i < TAPS_A_SIDE * TAPS_A_SIDE; i++) {
        vec2 within = (vec2(i % TAPS_A_SIDE, i / TAPS_A_SIDE) + 0.5) / float(TAPS_A_SIDE);
        Part part = part_of(npr_surface_texel(ivec2((floor(gl_FragCoord.xy) + within) * cell)).w);
        sums += vec2(part.is_own, !part.is_kin);
    }
    result = vec4(sums.x > least_share * float(TAPS_A_SIDE * TAPS_A_SIDE), 1.0, sums.y > 0.0, 0.0);
}
