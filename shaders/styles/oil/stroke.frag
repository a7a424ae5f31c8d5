// A stroke of thick paint from a flat brush, and its height. It stops at a strong edge.
#include "lib/brush.glsl"

uniform sampler2D sharp, subject;  // the picture, and its cover in alpha
uniform float tolerance, variation, wobble;
layout(location = 0) out vec4 color;
layout(location = 1) out vec4 height;

// The brush leaves grooves, and pushes paint to its head and to both sides. Lights are thickest.
float paint_height(Brush brush, float across, float groove) {
    const float MEAN_HEIGHT = 0.5, GROOVE_DEPTH = 0.3, HEAD_RISE = 0.2, SIDE_RISE = 0.13;
    float rise = GROOVE_DEPTH * groove + HEAD_RISE * (0.6 - brush.along) +
                 SIDE_RISE * across * across;
    return MEAN_HEIGHT + rise * (0.35 + 0.8 * luminance(stroke_paint.rgb));
}

void main() {
    const float TAIL_WIDTH = 0.7, FRAYING = 0.45, STREAKINESS = 0.09, FADING_FROM = 0.75;
    Brush brush = brush_here();
    float share = sqrt(head_share(brush)) * mix(1.0, TAIL_WIDTH, brush.along * brush.along);
    float across = brush.across / max(share, 0.05);
    float hair = max(0.9 * unit, 0.11 * brush.half_width);
    vec2 hairs = bristle_marks(brush, across, hair, 0.7 * brush.span) - 0.5;
    float cover = saturate((1.0 - abs(across)) * share * brush.half_width + 0.5);
    cover *= ramp(1.0, 0.88, brush.along + FRAYING * (0.5 + hairs.x) * brush.along * brush.along);
    vec2 to_texels = vec2(textureSize(sharp, 0)) / page_size;
    ivec2 texel = ivec2(gl_FragCoord.xy * to_texels);
    float wrong = distance(stroke_paint, fetch(sharp, texel));
    cover *= ramp(tolerance, FADING_FROM * tolerance, wrong * (1.0 + 0.5 * hairs.y));
#if HAS_OUTLINE
    // The subject and its ground are painted up to each other, unless the hand is very loose.
    vec2 seed = gl_FragCoord.xy - mat2(stroke_way.xy, -stroke_way.y, stroke_way.x) * from_seed;
    float side = step(0.5, fetch(subject, ivec2(seed * to_texels)).a);
    cover *= 1.0 - saturate(2.0 - wobble) * abs(side - fetch(subject, texel).a);
#endif
    vec3 own = stroke_paint.rgb / stroke_paint.a;
    own += variation * STREAKINESS * hairs.y * (0.4 + luminance(own));
    color = vec4(clamp(own, 0.0, 1.0), 1.0) * cover;
    height = vec4(paint_height(brush, across, hairs.x), 0.0, 0.0, 1.0) * cover;
}
