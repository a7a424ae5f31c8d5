// How much of a pixel the strokes of effects/inking/valley_field.frag cover.
#include "lib/common.glsl"

uniform sampler2D valleys;
uniform float valley_cell, valley_width;  // in pixels

float valley_cover() {
    const vec2 FALSE_FOLD = vec2(0.85, 0.6);  // the excess at which a stroke is gone, and whole
    const float MOST_HALF_WIDTH = 0.9;        // in texels; the field reaches little further
    vec4 field = lookup(valleys, gl_FragCoord.xy / valley_cell);
    float gap = length(4.0 * field.xy - 2.0);  // to the fold, in texels
    // Midway between two folds the vectors to them cancel too, but there the texels' own distances
    // are far in excess of the gap.
    float excess = 2.0 - 2.0 * field.w - gap;
    float real = ramp(FALSE_FOLD.x, FALSE_FOLD.y, excess);
    float half_width = min(0.5 * valley_width, MOST_HALF_WIDTH * valley_cell) * field.z * real;
    gap *= valley_cell;
#if ANTIALIAS
    // Where folds meet, the field is flatter than a true distance, which would blur the edge.
    const float LEAST_SLOPE = 0.3;
    float slope = 4.0 * valley_cell * length(vec4(dFdx(field.xy), dFdy(field.xy)));
    float blur = clamp(slope, LEAST_SLOPE, 1.0);
    return saturate((half_width - gap) / blur + 0.5) - saturate((-half_width - gap) / blur + 0.5);
#else
    // A stroke is either left out or drawn over a pixel wide, so that it does not break into dots.
    const float FAINTEST_HALF_WIDTH = 0.25, UNBROKEN_HALF_WIDTH = 0.52;
    return float(half_width > FAINTEST_HALF_WIDTH && gap < max(half_width, UNBROKEN_HALF_WIDTH));
#endif
}
