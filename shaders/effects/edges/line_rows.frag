// The first half of the distance transform. It writes how far along its row each pixel's nearest
// line is, and that there is one: (offset, 1, 0, 0).
#include "effects/edges/line_offset.glsl"
#include "lib/line_search.glsl"

out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float widths = 0.0;
#pragma unroll 5
    for (int i = -reach; i <= reach; i++) widths += fetch(edgels, pixel + ivec2(i, 0)).z;
    if (widths == 0.0) discard;
    vec2 best = vec2(1e9, 0.0);  // the gap and the offset
    for (int i = -reach; i <= reach; i++) {
        vec4 edgel = edgel_from(pixel, pixel + ivec2(i, 0));
        float gap = distance_to_piece(edgel) - edgel.z;
        if (edgel.z > 0.0 && gap < best.x) best = vec2(gap, i);
    }
    result = vec4((best.y + float(NO_OFFSET_BYTE)) / 255.0, 1.0, 0.0, 0.0);
}
