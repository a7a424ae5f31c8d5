// The tangent plane at a pixel, as planar depth and how it changes from one pixel to the next.
#include "lib/surface.glsl"

const float NO_DEPTH = 1e15;

// A neighbour's planar depth, or NO_DEPTH if it is off the page or on another object.
float planar_depth_beside(ivec2 pixel, Surface here) {
    Surface there = surface_at(pixel);
    bool inside = pixel == clamp(pixel, ivec2(0), ivec2(page_size) - 1);
    return inside && there.id == here.id ? planar_depth(there.depth) : NO_DEPTH;
}

// How far from straight, and how steep, depth runs on one side.
float unevenness(float centre, float next, float beyond) {
    const float STEEPNESS_WEIGHT = 0.1;
    return abs(beyond - 2.0 * next + centre) + STEEPNESS_WEIGHT * abs(next - centre);
}

// The slope is taken from the side that is clearly straighter, if one is, so that steps and creases
// stay sharp. Differences below `noise` do not count.
float slope_along(ivec2 axis, ivec2 pixel, Surface here, float noise) {
    const float UNEVEN_RATIO = 3.0;  // a side this many times as uneven as the other is left out
    const float MOST_DEPTH = 0.1 * NO_DEPTH;
    float centre = planar_depth(here.depth);
    float before = planar_depth_beside(pixel - axis, here);
    float after = planar_depth_beside(pixel + axis, here);
    bool has_before = before < MOST_DEPTH, has_after = after < MOST_DEPTH;
    if (!has_before && !has_after) return 0.0;
    float behind = unevenness(centre, before, planar_depth_beside(pixel - 2 * axis, here));
    float ahead = unevenness(centre, after, planar_depth_beside(pixel + 2 * axis, here));
    if (!has_before || (has_after && behind > UNEVEN_RATIO * ahead + noise)) return after - centre;
    if (!has_after || ahead > UNEVEN_RATIO * behind + noise) return centre - before;
    return 0.5 * (after - before);
}

vec2 slopes_at(ivec2 pixel, Surface here, float noise) {
    return vec2(slope_along(ivec2(1, 0), pixel, here, noise),
                slope_along(ivec2(0, 1), pixel, here, noise));
}

// The step over the surface for one pixel along `axis`: the derivative of view_position.
vec3 tangent_along(vec2 axis, float depth, vec2 slopes) {
    vec2 sideways = (page_to_view * vec3(axis, 0.0)).xy;
    float deeper = dot(slopes, axis);
    if (ORTHOGRAPHIC == 1) return normalize(vec3(sideways, -deeper));
    return normalize(vec3(sideways, 0.0) + view_position(gl_FragCoord.xy, depth) * deeper);
}

vec3 plane_normal(float depth, vec2 slopes) {
    return normalize(cross(tangent_along(vec2(0.0, 1.0), depth, slopes),
                           tangent_along(vec2(1.0, 0.0), depth, slopes)));
}

float depth_from_planar(float planar) { return ORTHOGRAPHIC == 1 ? planar : -1.0 / planar; }
