// The id of the part that a line through this pixel belongs to, which is the nearest one there.
// Where two parts touch, neither is nearer, and their ranks decide.
#include "lib/objects.glsl"
#include "lib/parts.glsl"
#include "lib/surface.glsl"

out float result;

struct Claim {
    float depth, id, rank;
};

Claim claim_at(ivec2 pixel) {
    vec4 texel = npr_surface_texel(pixel);
    bool is_backdrop = is_ground(texel.w) || is_wall(texel.w) || is_sky(texel.w);
    return Claim(texel.x, texel.w, is_backdrop ? -1.0 : part_of(texel.w).rank);
}

bool wins(Claim own, Claim other) {
    // In pixel widths. A floor is seen at a slant, so it is nearer just before what stands on it.
    const float TOUCHING = 2.0, STANDING = 8.0;
    if (own.id == 0.0 || other.id == 0.0) return other.id == 0.0;
    float slack = min(own.rank, other.rank) < 0.0 ? STANDING : TOUCHING;
    if (own.id == other.id || abs(own.depth - other.depth) > slack * pixel_width(own.depth)) {
        return own.depth < other.depth;
    }
    return own.rank != other.rank ? own.rank > other.rank : own.id > other.id;
}

void main() {
    const int STRAY = 3;  // pixels by which a smoothed line may pass outside a silhouette
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Claim best = claim_at(pixel);
    bool has_border = false;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        Claim other = claim_at(pixel + 2 * ivec2(i & 1, i >> 1) - 1);
        has_border = has_border || other.id != best.id;
        if (wins(other, best)) best = other;
    }
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        float other = npr_surface_texel(pixel + STRAY * (2 * ivec2(i & 1, i >> 1) - 1)).w;
        if (best.id == 0.0) best.id = other;
    }
    // Glass owns its own outline, but not the lines that are seen through it.
    if (ONLY_GLASS == 1 && !(has_border && is_cut_out(best.id))) discard;
    result = best.id;
}
