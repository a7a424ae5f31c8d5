// The share of each pixel that this plan's parts cover, the share that any part covers, and whether
// this plan's parts have its centre.
#include "lib/parts.glsl"
#include "lib/surface.glsl"

out vec4 result;

vec2 shares_of(float id) { return vec2(part_of(id).is_own, id > 0.0 || COVER_FROM_ALPHA == 1); }

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 shares = shares_of(npr_surface_texel(pixel).w);
    float centre = shares.x;
#if AT_EDGES && SAMPLES == 2
    shares *= 2.0;  // as lib/cover.glsl weighs them
    for (int i = 0; i < 4; i++) {
        shares += shares_of(npr_nearest(edge_sample_texture, corner_sample(pixel, i)).w);
    }
    shares /= 6.0;
#elif AT_EDGES
    // With one sample a pixel, a blur and a steeper edge take the stairs away.
    const float CONTRAST = 1.5;
    shares *= 0.25;
    for (int i = 0; i < 9; i++) {
        ivec2 arm = ivec2(i % 3, i / 3) - 1;
        float weight = arm == ivec2(0) ? 0.0 : float((2 - abs(arm.x)) * (2 - abs(arm.y))) / 16.0;
        shares += weight * shares_of(npr_surface_texel(pixel + arm).w);
    }
    shares = clamp(0.5 + CONTRAST * (shares - 0.5), 0.0, 1.0);
#endif
    result = vec4(shares, centre, 0.0);
}
