// The second half of the distance transform, down the columns. It writes how much of each pixel
// the lines cover, and the offset to the nearest one's edgel: (cover, x, y, 0).
#include "effects/edges/line_offset.glsl"
#include "lib/line_search.glsl"

uniform sampler2D rows;
out vec4 result;

float line_cover(float half_width, float gap) {
#if ANTIALIAS
    return saturate(half_width - gap + 0.5) - saturate(-half_width - gap + 0.5);
#else
    const float FAINTEST_HALF_WIDTH = 0.15;  // Thinner lines are left out.
    const float UNBROKEN_HALF_WIDTH = 0.52;  // A line drawn any thinner would break up.
    return float(half_width > FAINTEST_HALF_WIDTH && gap < max(half_width, UNBROKEN_HALF_WIDTH));
#endif
}

void main() {
    const float NEARNESS_BONUS = 0.01;  // Of the lines that cover a pixel alike, the nearest wins.
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float found = 0.0;
#pragma unroll 5
    for (int i = -reach; i <= reach; i++) found += fetch(rows, pixel + ivec2(0, i)).g;
    if (found == 0.0) discard;
    result = vec4(0.0);
    float best = 0.0;
    for (int i = -reach; i <= reach; i++) {
        vec2 row = fetch(rows, pixel + ivec2(0, i)).rg;
        ivec2 offset = ivec2(int(row.r * 255.0 + 0.5) - NO_OFFSET_BYTE, i);
        vec4 edgel = edgel_from(pixel, pixel + offset);
        float gap = distance_to_piece(edgel);
        float cover = line_cover(edgel.z, gap);
        float score = cover * row.g * (1.0 + NEARNESS_BONUS / (1.0 + gap));
        if (score > best) result = vec4(cover, vec2(offset + NO_OFFSET_BYTE) / 255.0, 0.0);
        best = max(best, score);
    }
}
