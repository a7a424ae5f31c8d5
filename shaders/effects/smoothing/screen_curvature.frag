// The tensor of lib/screen_curvature.glsl, from smoothed normals. Creases and steps do not count.
#include "lib/screen_curvature.glsl"
#include "lib/common.glsl"
#include "lib/coarse_normals.glsl"

out vec4 result;

vec2 turn(ivec2 offset, vec4 centre, vec2 own, float to_angle) {
    const float SQUARED_CREASE_ANGLE = 0.3;  // about 31 degrees
    vec4 tap = fetch(coarse_normals, ivec2(gl_FragCoord.xy) + offset);
    vec2 change = (coarse_packed_normal(tap) - own) * to_angle;
    float excess = dot(change, change) / SQUARED_CREASE_ANGLE;
    float share = CREASES_ARE_FOLDS ? inversesqrt(max(excess, 1.0)) : float(excess < 1.0);
    return coarse_joins(centre.w, tap.w, 1.0) ? share * change : vec2(0.0);
}

void main() {
    vec4 centre = fetch(coarse_normals, ivec2(gl_FragCoord.xy));
    if (centre.w == 0.0) discard;
    vec2 own = coarse_packed_normal(centre);
    float to_angle = 2.0 / (1.0 + dot(own, own));
    vec2 dx = turn(ivec2(1, 0), centre, own, to_angle) - turn(ivec2(-1, 0), centre, own, to_angle);
    vec2 dy = turn(ivec2(0, 1), centre, own, to_angle) - turn(ivec2(0, -1), centre, own, to_angle);
    // The page's y runs down and the normal's runs up.
    vec3 across_two_cells = vec3(-dx.x, dy.y, 0.5 * (dx.y - dy.x));
    result = pack_curvature(across_two_cells * npr_page_scale / float(2 * coarse_cell));
}
