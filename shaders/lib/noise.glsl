// Value noise from a tile of random bytes. Its green is its red one slice further on, and its
// alpha likewise its blue, so one fetch gives two 3-D noises.
#include "lib/common.glsl"
#include "lib/layout.glsl"

uniform sampler2D noise_tile;
uniform vec3 noise_origin;  // from the random seed

// Two independent values in 0..1, which change over a distance of 1.
vec2 noise(vec3 at) {
    const vec2 SLICE_SHIFT = vec2(NPR_NOISE_SHIFT_X, NPR_NOISE_SHIFT_Y);
    at += noise_origin;
    vec3 whole = floor(at), part = at - whole;
    part = part * part * (3.0 - 2.0 * part);
    vec2 texel = whole.xy + SLICE_SHIFT * whole.z + part.xy + 0.5;
    vec4 slices = npr_tile_lookup(noise_tile, texel, NPR_NOISE_SIDE);
    return mix(slices.rb, slices.ga, part.z);
}

vec2 noise(vec2 at) { return noise(vec3(at, 0.5)); }

// Two octaves, turned against each other so that the lattice does not show.
vec2 two_octave_noise(vec3 at) {
    const mat3 ROTATION = mat3(0.0, 0.8, 0.6, -0.8, 0.36, -0.48, -0.6, -0.48, 0.64);
    const float LOW_GAIN = 0.65, HIGH_GAIN = 0.35;
    const float LACUNARITY = 2.3;  // is not whole, so that the lattices do not line up
    return LOW_GAIN * noise(ROTATION * at) + HIGH_GAIN * noise(at * ROTATION * LACUNARITY);
}
