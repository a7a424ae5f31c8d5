// How much of a pixel the strokes of effects/inking/valley_field.frag cover.
#include "lib/common.glsl"

uniform sampler2D valleys;
uniform float valley_cell, valley_width;  // in pixels

float valley_cover() {
    vec4 field = lookup(valleys, gl_FragCoord.xy / valley_cell);
    float gap = length(4.0 * field.xy - 2.0);
    // Midway between two folds the ways cancel too, but there the texels are all far from both.
    float real = ramp(0.85, 0.6, 2.0 - 2.0 * field.w - gap);
    float half_width = min(0.5 * valley_width, 0.9 * valley_cell) * field.z * real;
    gap *= valley_cell;
#if ANTIALIAS
    // Where folds meet, the field is flatter than a true distance, which would blur the edge.
    float blur = clamp(4.0 * valley_cell * length(vec4(dFdx(field.xy), dFdy(field.xy))), 0.3, 1.0);
    return saturate((half_width - gap) / blur + 0.5) - saturate((-half_width - gap) / blur + 0.5);
#else
    return float(half_width > 0.25 && gap < max(half_width, 0.52));
#endif
}
