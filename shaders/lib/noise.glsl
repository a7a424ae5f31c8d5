// Value noise from a tile of random bytes. Its green is its red one slice further on, and its
// alpha likewise its blue, so one fetch gives two 3-D noises.
#include "lib/common.glsl"

uniform sampler2D noise_tile;
uniform vec3 noise_origin;  // from the seed

// Two independent values in 0..1, which change over a distance of 1.
vec2 noise(vec3 at) {
    at += noise_origin;
    vec3 whole = floor(at), part = at - whole;
    part = part * part * (3.0 - 2.0 * part);
    vec4 slices = textureLod(noise_tile, (whole.xy + vec2(37.0, 17.0) * whole.z + part.xy + 0.5) / 256.0, 0.0);
    return mix(slices.rb, slices.ga, part.z);
}

vec2 noise(vec2 at) { return noise(vec3(at, 0.5)); }

// Two octaves, turned against each other so that the lattice does not show.
vec2 two_octave_noise(vec3 at) {
    const mat3 turn = mat3(0.0, 0.8, 0.6, -0.8, 0.36, -0.48, -0.6, -0.48, 0.64);
    return 0.65 * noise(turn * at) + 0.35 * noise(at * turn * 2.3);
}
