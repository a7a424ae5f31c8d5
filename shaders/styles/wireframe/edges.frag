// Distance to the nearest edge, from barycentric coordinates and their slopes: Baerentzen and
// others, "Single-Pass Wireframe Rendering". STAGE: 0 lines, 1 the depth of their haloes.
#include "lib/common.glsl"
#include "lib/paint.glsl"
#include "lib/surface.glsl"

uniform sampler2D haloes;
uniform float line_width, density, halo, opacity, far;

in vec3 weights;
in float depth;
out vec4 result;

// The share of a tent filter, two pixels wide, that lies before `x`.
vec3 tent_before(vec3 x) {
    x = clamp(x, -1.0, 1.0);
    return 0.5 + x - 0.5 * x * abs(x);
}

void main() {
    vec3 slopes = sqrt(dFdx(weights) * dFdx(weights) + dFdy(weights) * dFdy(weights)) + 1e-9;
    vec3 distances = weights / slopes;
    float distance = min(distances.x, min(distances.y, distances.z));
#if CUTOUT
    paint();
#endif
    // In small triangles the lines thin, so that they never cover more than `density` of them.
    float inradius = 1.0 / (slopes.x + slopes.y + slopes.z);
    // They thin most toward the light, as an engraver's do, so that a dense mesh keeps its form.
    float light = saturate(dot(surface_at(ivec2(gl_FragCoord.xy)).normal, vec3(-0.55, 0.55, 0.63)));
    float share = density * (1.0 - 0.75 * light * ramp(3.0, 1.0, inradius / line_width));
    float half_width = min(0.5 * line_width, inradius * (1.0 - sqrt(1.0 - share)));
#if STAGE == 1
    if (distance > half_width + halo) discard;
    result = vec4(depth);
#else
    // Lines a few pixels apart would beat with the pixels, so they are first softened, and then
    // give way to their mean tone.
    float sharp = saturate(half_width - distance + 0.5) - saturate(-half_width - distance + 0.5);
    vec3 soft = tent_before(half_width - distances) - tent_before(-half_width - distances);
    float cover = mix(sharp, 1.0 - (1.0 - soft.x) * (1.0 - soft.y) * (1.0 - soft.z), ramp(1.8, 1.0, inradius));
    cover = mix(cover, share, ramp(1.0, 0.45, inradius));
    if (ANTIALIAS == 0) cover = step(distance, max(half_width, 0.5 * min(density * inradius, 1.0)));
#if HALOED
    float front = fetch(haloes, ivec2(gl_FragCoord.xy)).r;
    if (front > 0.0 && depth - front > 5.0 * (halo + line_width) * pixel_width(depth)) discard;
#endif
    result = vec4(cover * opacity);
#endif
#if LINEAR_DEPTH
    gl_FragDepth = depth / far;
#endif
}
