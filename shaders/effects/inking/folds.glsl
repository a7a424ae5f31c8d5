// What both qualities ask of a fold, at a texel of the coarse normals.
#include "lib/common.glsl"
#include "lib/flow.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/screen_curvature.glsl"
#include "lib/surface.glsl"

uniform sampler2D screen_curvature;
uniform int coarse_cell;
uniform float threshold;

vec3 curvature_at(vec2 offset) {
    vec2 place = gl_FragCoord.xy + offset;
#if NPR_FAST
    place /= vec2(textureSize(screen_curvature, 0));
    return unpack_curvature(textureLod(screen_curvature, place, 0.0));
#else
    return unpack_curvature(lookup(screen_curvature, place));
#endif
}

// Its dot product with a tensor is the curvature along a unit vector.
vec3 projection(vec2 way) { return vec3(way * way, 2.0 * way.x * way.y); }

// The weight of a fold's line. `hollowness` is the curvature across it, and `peak` is how much more
// that is than beside it.
float fold_weight(float hollowness, float peak, float needed) {
    const vec2 DEEP_RAMP = vec2(0.7, 1.8), NARROW_RAMP = vec2(0.0, 0.2);  // in thresholds
    Surface seen = surface_at(ivec2(gl_FragCoord.xy * float(coarse_cell)));
    bool is_left_out = NORMAL_MAPS_ONLY == 1 && !has_normal_map(seen.id);
    float detail = is_left_out ? 0.0 : receding_detail(seen.depth);
    // An unlit surface has its form painted on, and its normals were never meant to be seen.
    if (is_unlit(seen.id) || (NPR_FACETS == 1 && is_faceted(seen.id))) detail = 0.0;
    // A broad hollow is tone, not line.
    return ramp(DEEP_RAMP.x, DEEP_RAMP.y, detail * hollowness / needed) *
           ramp(NARROW_RAMP.x, NARROW_RAMP.y, peak / needed);
}
