// How much of each pixel the lines cover, and where the nearest is: (cover, x, y, 0), with the
// offset to that line in bytes from 128.
#include "lib/line_search.glsl"

uniform sampler2D rows;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float found = 0.0;
#pragma unroll 5
    for (int i = -reach; i <= reach; i++) found += fetch(rows, pixel + ivec2(0, i)).g;
    if (found == 0.0) discard;
    result = vec4(0.0);
    float best = 0.0;
    for (int i = -reach; i <= reach; i++) {
        vec2 row = fetch(rows, pixel + ivec2(0, i)).rg;
        ivec2 offset = ivec2(int(row.r * 255.0 + 0.5) - 128, i);
        vec4 edgel = edgel_from(pixel, pixel + offset);
        float gap = distance_to_piece(edgel);
#if ANTIALIAS
        float cover = saturate(edgel.z - gap + 0.5) - saturate(-edgel.z - gap + 0.5);
#else
        float cover = float(edgel.z > 0.15 && gap < max(edgel.z, 0.52));  // any thinner would break up
#endif
        float score = cover * row.g * (1.0 + 0.01 / (1.0 + gap));  // of those that cover it, the nearest
        if (score > best) result = vec4(cover, vec2(offset + 128) / 255.0, 0.0);
        best = max(best, score);
    }
}
