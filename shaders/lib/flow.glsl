// Directions from a symmetric tensor stored as (xx, yy, xy).
#include "lib/common.glsl"

float largest_eigenvalue(vec3 t) {
    return 0.5 * (t.x + t.y) + length(vec2(0.5 * (t.x - t.y), t.z));
}

// The unit eigenvector of that value: across an edge or a fold.
vec2 across_flow(vec3 t) {
    const vec2 ISOTROPIC_DIRECTION = vec2(0.6, 0.8);  // for a tensor that prefers none
    float value = largest_eigenvalue(t);
    vec2 v = t.x > t.y ? vec2(value - t.y, t.z) : vec2(t.z, value - t.x);
    return dot(v, v) > 1e-24 ? normalize(v) : ISOTROPIC_DIRECTION;
}

vec2 along_flow(vec3 t) { return npr_quarter_turn(across_flow(t)); }
