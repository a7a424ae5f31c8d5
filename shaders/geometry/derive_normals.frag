// Normals from depth. Along each axis the slope is taken from the side that is straighter, so
// that steps and creases stay sharp.
#include "lib/surface.glsl"

uniform int reach;
out vec4 result;

float planar_at(ivec2 pixel, Surface here) {
    Surface there = surface_at(pixel);
    bool inside = pixel == clamp(pixel, ivec2(0), ivec2(page_size) - 1);
    return inside && there.id == here.id ? planar_depth(there.depth) : 1e15;
}

float slope(ivec2 pixel, ivec2 axis, Surface here) {
    float centre = planar_depth(here.depth);
    float before = planar_at(pixel - axis, here), after = planar_at(pixel + axis, here);
    if (min(before, after) > 1e14) return 0.0;
    float rough_before = abs(planar_at(pixel - 2 * axis, here) - 2.0 * before + centre) + 0.1 * abs(before - centre);
    float rough_after = abs(planar_at(pixel + 2 * axis, here) - 2.0 * after + centre) + 0.1 * abs(after - centre);
    if (before > 1e14 || (after < 1e14 && rough_before > 3.0 * rough_after + depth_noise)) return after - centre;
    if (after > 1e14 || rough_after > 3.0 * rough_before + depth_noise) return centre - before;
    return 0.5 * (after - before);
}

// The step over the surface for one pixel along `axis`: the derivative of view_position.
vec3 tangent(ivec2 pixel, ivec2 axis, Surface here) {
    float deeper = slope(pixel, axis * reach, here) / float(reach);
    vec2 sideways = (page_to_view * vec3(axis, 0.0)).xy;
    if (ORTHOGRAPHIC == 1) return vec3(sideways, -deeper);
    return vec3(sideways, 0.0) + view_position(gl_FragCoord.xy, here.depth) * deeper;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    result = vec4(0.0);
    if (here.id == 0.0) return;
    vec3 normal = cross(normalize(tangent(pixel, ivec2(0, 1), here)), normalize(tangent(pixel, ivec2(1, 0), here)));
    result = vec4(here.depth, pack_normal(normalize(normal)), here.id);
}
