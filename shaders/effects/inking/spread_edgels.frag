// Spreads edgels into ridges.
#include "effects/inking/ridges.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;
out vec4 result;

void main() {
    const float REACH = 2.2;       // in texels
    const float WHOLE_LINE = 2.3;  // the sum of the shares on an unbroken line
    vec3 tensor = vec3(0.0);
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        vec2 way = vec2(i % 3 - 1, i / 3 - 1);
        Edgel other = unpack_edgel(fetch(edgels, ivec2(gl_FragCoord.xy + way)));
        vec2 n = other.across, to = (way + other.offset) / REACH;
        float share = square(saturate(1.0 - dot(to, to))) * sqrt(other.weight);
        tensor += share / dot(n, n) * vec3(n * n, n.x * n.y);
    }
    result = pack_ridge(tensor / WHOLE_LINE);
}
