// For a fast frame: the cracks that the lines of some edgels pass through.
#include "lib/cracks.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;
uniform vec2 cell;  // pixels to a texel's sides
out vec4 result;

// The weight of the line that parts this pixel from the next along an axis. Its edgel may lie in
// the texel of either. If both have one, the stronger decides, so that the line is not doubled.
float crossing(vec2 axis) {
    float strongest = 0.0;
    bool parts = false;
#pragma unroll 2
    for (int i = 0; i < 2; i++) {
        vec2 texel = floor(gl_FragCoord.xy / cell + 0.5 * axis / cell + (float(i) - 0.5) * axis);
        Edgel own = unpack_edgel(fetch(edgels, ivec2(texel)));
        float before = dot(gl_FragCoord.xy - (texel + 0.5 + own.offset) * cell, own.across);
        if (own.weight > strongest) parts = (before < 0.0) != (before < -dot(axis, own.across));
        strongest = max(strongest, own.weight);
    }
    return parts ? strongest : 0.0;
}

void main() {
    result = pack_cracks(widest * vec4(0.0, crossing(vec2(1, 0)), 0.0, crossing(vec2(0, 1))));
}
