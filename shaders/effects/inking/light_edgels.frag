// Edgels where light turns to shade: on the terminator or, OF_SHADOWS, round cast shadows. They lie
// where a smooth measure of the light crosses zero.
#include "lib/edgel.glsl"
#include "lib/shading.glsl"

out vec4 result;

float facing_at(ivec2 pixel, Surface here) {
    return shade(pixel, view_position(vec2(pixel) + 0.5, here.depth), here.normal, 1.0).facing;
}

float measure_at(ivec2 pixel, Surface here) {
#if OF_SHADOWS
    float sum = 0.0;
    for (int i = 0; i < 9; i++) sum += shadow_at(pixel + ivec2(i % 3, i / 3) - 1);
    return sum / 9.0 - 0.5;
#else
    return facing_at(pixel, here);
#endif
}

void main() {
    const float STEEPEST = 6.0, CREASE_COSINE = 0.9, FURTHEST = 0.62;  // in pixels, but the cosine
    const float LEAST_FACING = 0.12;  // Nearer the terminator, a shadow's border is the terminator.
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    if (here.id == 0.0) discard;
    vec4 around;
    for (int i = 0; i < 4; i++) {
        ivec2 at = pixel + (i < 2 ? ivec2(1, 0) : ivec2(0, 1)) * (i % 2 * 2 - 1);
        Surface other = surface_at(at);
        // An outline or a crease has a line of its own.
        if (other.id != here.id || dot(other.normal, here.normal) < CREASE_COSINE) discard;
        if (abs(other.depth - here.depth) > STEEPEST * pixel_width(here.depth) *
            (1.0 + 4.0 * float(OF_SHADOWS))) discard;
        around[i] = measure_at(at, other);
    }
    vec2 slope = 0.5 * (around.yw - around.xz);
    vec2 offset = -measure_at(pixel, here) * slope / max(dot(slope, slope), 1e-12);
    if (length(slope) < 1e-5 || length(offset) > FURTHEST) discard;
    if (OF_SHADOWS == 1 && facing_at(pixel, here) < LEAST_FACING) discard;
    result = pack_edgel(offset, slope, 1.0);
}
