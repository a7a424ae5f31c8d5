// Edgels on the tops of ridges, weighted as csrc/trace/strokes.c weighs a photograph's curves.
#include "effects/inking/ridges.glsl"
#include "lib/edgel.glsl"

uniform float chance;  // A long line needs about this to be drawn.
out vec4 result;

void main() {
    const vec2 FAINT_TO_SURE = vec2(0.3, 2.5);              // in chances
    const float FURTHEST_PEAK = 0.8, RIVAL_DISTANCE = 2.6;  // in texels
    const vec2 BEATEN_TO_EQUAL = vec2(1.2, 0.85);
    vec3 own = ridge_at(vec2(0.0));
    vec2 across = across_flow(own);
    float height = height_of(own);
    float peak = peak_between(height_of(ridge_at(-across)), height, height_of(ridge_at(across)));
    if (abs(peak) > FURTHEST_PEAK) discard;
    // A line gives way to a stronger one that runs close beside it.
    vec2 aside = RIVAL_DISTANCE * across;
    float rival = max(height_of(ridge_at(aside)), height_of(ridge_at(-aside)));
    float sureness = ramp(FAINT_TO_SURE.x, FAINT_TO_SURE.y, square(height) / chance) *
                     ramp(BEATEN_TO_EQUAL.x, BEATEN_TO_EQUAL.y, rival / (height + 1e-6));
    result = pack_edgel(peak * across, across, sureness * (2.0 - sureness));
}
