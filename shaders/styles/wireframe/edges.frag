// Distance to the nearest edge, from barycentric coordinates and their slopes: Baerentzen and
// others, "Single-Pass Wireframe Rendering".
#include "lib/common.glsl"
#include "lib/base_color.glsl"
#include "lib/objects.glsl"
#include "lib/surface.glsl"

// The values of STAGE: the lines themselves, or the depth of their haloes.
#define LINE_STAGE 0
#define HALO_STAGE 1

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

// The most of a triangle that its lines may cover. In small ones they thin most toward the light,
// as an engraver's do, so that a dense mesh keeps its form.
float most_cover(float inradius) {
    const vec3 TOWARD_LIGHT = vec3(-0.55, 0.55, 0.63);
    const vec2 LARGE_TO_SMALL = vec2(3.0, 1.0);  // the inradius, in line widths
    const float LOSS_IN_LIGHT = 0.75;
    float light = saturate(dot(surface_at(ivec2(gl_FragCoord.xy)).normal, TOWARD_LIGHT));
    float small = ramp(LARGE_TO_SMALL.x, LARGE_TO_SMALL.y, inradius / line_width);
    return density * (1.0 - LOSS_IN_LIGHT * light * small);
}

// Lines a few pixels apart would beat with the pixels, so they are first softened, and then give
// way to their mean tone.
float filtered_cover(vec3 distances, float half_width, float inradius, float mean_tone) {
    const vec2 SHARP_TO_SOFT = vec2(1.8, 1.0), SOFT_TO_MEAN = vec2(1.0, 0.45);  // the inradius
    float distance = min(distances.x, min(distances.y, distances.z));
    float sharp = saturate(half_width - distance + 0.5) - saturate(-half_width - distance + 0.5);
    vec3 each = tent_before(half_width - distances) - tent_before(-half_width - distances);
    float soft = 1.0 - (1.0 - each.x) * (1.0 - each.y) * (1.0 - each.z);
    float cover = mix(sharp, soft, ramp(SHARP_TO_SOFT.x, SHARP_TO_SOFT.y, inradius));
    return mix(cover, mean_tone, ramp(SOFT_TO_MEAN.x, SOFT_TO_MEAN.y, inradius));
}

bool is_behind_halo() {
    const float STEEPEST = 5.0;  // the tangent of the slant up to which a surface counts as one
    float front = fetch(haloes, ivec2(gl_FragCoord.xy)).r;
    return front > 0.0 && depth - front > STEEPEST * (halo + line_width) * pixel_width(depth);
}

void main() {
    vec3 slopes = sqrt(dFdx(weights) * dFdx(weights) + dFdy(weights) * dFdy(weights)) + 1e-9;
    vec3 distances = weights / slopes;
    float distance = min(distances.x, min(distances.y, distances.z));
#if CUTOUT
    base_color();
#endif
    float inradius = 1.0 / (slopes.x + slopes.y + slopes.z);  // in pixels
    float share = most_cover(inradius);
    float own = widest_outline * outline_share(npr_surface_texel(ivec2(gl_FragCoord.xy)).w);
    float half_width = min(0.5 * line_width * own, inradius * (1.0 - sqrt(1.0 - share)));
#if STAGE == HALO_STAGE
    if (distance > half_width + halo) discard;
    result = vec4(depth);
#else
    float cover = filtered_cover(distances, half_width, inradius, share);
    if (ANTIALIAS == 0) cover = step(distance, max(half_width, 0.5 * min(density * inradius, 1.0)));
#if HALOED
    if (is_behind_halo()) discard;
#endif
    result = vec4(cover * opacity);
#endif
#if LINEAR_DEPTH
    gl_FragDepth = depth / far;
#endif
}
