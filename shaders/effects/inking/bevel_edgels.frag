// Edgels along the middle of rounded edges: where the normal turns far within a few texels of the
// form, and then holds still on both sides. No two samples there differ enough to be a crease.
#include "lib/common.glsl"
#include "lib/edgel.glsl"
#include "lib/focus.glsl"
#include "lib/coarse_normals.glsl"
#include "lib/objects.glsl"
#include "lib/surface.glsl"

uniform int stride;  // texels between the taps that look for the flat sides
out vec4 result;

// `joined` is cleared if the tap is on another surface.
vec3 normal_at(ivec2 offset, float depth_code, inout bool joined) {
    const float SLANT = 2.0;  // One side of an edge is often seen at a steep slant.
    vec4 tap = fetch(coarse_normals, ivec2(gl_FragCoord.xy) + offset);
    joined = joined && coarse_joins(depth_code, tap.w, SLANT * length(vec2(offset)));
    return unpack_normal(coarse_packed_normal(tap));
}

void main() {
    const vec2 SHALLOW_TO_CLEAR = vec2(0.55, 0.85);  // between the sides' normals: 32 to 50 degrees
    const vec2 CURVED_TO_FLAT = vec2(0.3, 0.12);     // the sides' own turn, as a share of that
    const float LEAST_FACING = 0.1;
    vec4 own = fetch(coarse_normals, ivec2(gl_FragCoord.xy));
    if (own.w == 0.0) discard;
    bool joined = true;
    vec3 left = normal_at(ivec2(-1, 0), own.w, joined);
    vec3 right = normal_at(ivec2(1, 0), own.w, joined);
    vec3 up = normal_at(ivec2(0, -1), own.w, joined), down = normal_at(ivec2(0, 1), own.w, joined);
    vec3 dx = right - left, dy = down - up;
    bool is_upright = dot(dx, dx) > dot(dy, dy);
    ivec2 axis = is_upright ? ivec2(1, 0) : ivec2(0, 1), arm = stride * axis;
    vec3 before = normal_at(-2 * arm, own.w, joined), after = normal_at(2 * arm, own.w, joined);
    float beyond = max(distance(before, normal_at(-4 * arm, own.w, joined)),
                       distance(after, normal_at(4 * arm, own.w, joined)));
    vec3 turn = after - before;

    // The line runs where the normal is halfway between those of the sides.
    float here = dot(unpack_normal(coarse_packed_normal(own)), turn);
    vec3 behind = is_upright ? left : up, ahead = is_upright ? right : down;
    float next = dot(here < 0.0 ? ahead : behind, turn);
    float offset = here / (here - next) * (here < 0.0 ? 1.0 : -1.0);
    if (!joined || here * next > 0.0 || !(abs(offset) <= 0.5)) discard;

    Surface seen = surface_at(ivec2(gl_FragCoord.xy * float(coarse_cell)));
    if (NPR_FACETS == 1 && is_faceted(seen.id)) discard;
    if (NPR_SKY == 1 && is_sky(seen.id)) discard;
    float weight = ramp(SHALLOW_TO_CLEAR.x, SHALLOW_TO_CLEAR.y, length(turn)) *
                   ramp(CURVED_TO_FLAT.x, CURVED_TO_FLAT.y, beyond / length(turn)) *
                   step(LEAST_FACING, min(before.z, after.z)) * receding_detail(seen.depth);
    result = pack_edgel(vec2(axis) * offset, vec2(dot(dx, turn), dot(dy, turn)) + 1e-9, weight);
}
