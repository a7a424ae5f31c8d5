// The mean albedo over the part of each pixel that is covered, and zeros if none is.
// csrc/raster/means.c does the same.
#include "lib/surface.glsl"

out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
#if SAMPLES == 2 && !PLAIN
    vec2 centre = vec2(centre_sample(pixel)) + 0.5;
    vec4 sum = lookup(albedo_texture, centre - 0.5) + lookup(albedo_texture, centre + 0.5) +
               lookup(albedo_texture, centre + vec2(0.5, -0.5)) +
               lookup(albedo_texture, centre + vec2(-0.5, 0.5));
    result = sum / max(sum.a, 1e-6);
#else
    result = vec4(albedo_at(pixel), 1.0) * float(surface_at(pixel).id > 0.0);
#endif
}
