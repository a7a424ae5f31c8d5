// For a fast frame: the cracks that the lines of some edgels pass through.
#include "lib/cracks.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;
uniform vec2 cell;           // pixels to a texel's sides
uniform vec2 weak_to_full;  // of an edgel's weight
out vec4 result;

// The weight of the line that parts this pixel from the next along an axis. The edgel may lie in
// the texel of either.
float crossing(vec2 axis) {
    float weight = 0.0;
#pragma unroll 2
    for (int i = 0; i < 2; i++) {
        vec2 texel = floor(gl_FragCoord.xy / cell + 0.5 * axis / cell + (float(i) - 0.5) * axis);
        Edgel own = unpack_edgel(fetch(edgels, ivec2(texel)));
        float before = dot(gl_FragCoord.xy - (texel + 0.5 + own.offset) * cell, own.across);
        bool parts = (before < 0.0) != (before + dot(axis, own.across) < 0.0);
        weight = max(weight, parts ? own.weight : 0.0);
    }
    return ramp(weak_to_full.x, weak_to_full.y, weight);
}

void main() {
    result = pack_cracks(widest * vec4(0.0, crossing(vec2(1, 0)), 0.0, crossing(vec2(0, 1))));
}
