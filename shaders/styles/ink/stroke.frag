// A stroke of wash. One side of the brush is loaded with ink and the other with water. It comes
// down wet, and its tail runs dry. Each value of wash has a channel of its own.
#include "lib/brush.glsl"

uniform sampler2D washes;
uniform float level, dryness;
uniform vec4 channel;
out vec4 result;

void main() {
    const float TAIL_WIDTH = 0.5, RAGGEDNESS = 0.22, WATERY_SIDE = 0.3, RIM_GAIN = 0.22;
    const vec2 WET_TO_DRY = vec2(0.15, 1.15), SPILL = vec2(0.25, 0.45);  // the second in levels
    Brush brush = brush_here();
    float dark_side = sign(dot(stroke_paint.xy, npr_quarter_turn(stroke_way.xy)) +
                           1e-3 * (stroke_paint.z - 0.5));
    float share = head_share(brush) * mix(1.0, TAIL_WIDTH, pow(ramp(0.35, 1.0, brush.along), 1.5));
    float across = dark_side * brush.across / max(share, 0.05);
    vec2 coarse = bristle_marks(brush, across, 0.5 * brush.half_width, 2.0 * brush.half_width);
    float hairs = bristle_marks(brush, across, 0.9 * unit, 30.0 * unit).x;
    float inside = (1.0 + RAGGEDNESS * (coarse.x - 0.5) - abs(across)) * share * brush.half_width;
    float dry = smoothstep(WET_TO_DRY.x, WET_TO_DRY.y,
                           brush.along + 0.2 * (stroke_paint.w - 0.5) - 0.15 * across);
    float held = 0.65 * hairs + 0.35 * coarse.y - 1.9 * dryness * dry;
    float load = mix(WATERY_SIDE, 1.0, smoothstep(-0.9, 0.8, across)) * (1.0 - 0.1 * brush.along);
    load *= 0.8 + 0.2 * stroke_paint.z + 0.25 * (coarse.y - 0.5) +
            RIM_GAIN * ramp(2.0 * unit, 0.0, inside);
    // It may stray over a slow change of tone, but it leaves the lights as they are.
    float kept = ramp(SPILL.x, SPILL.y,
                      on_page(washes, gl_FragCoord.xy).a / level + 0.25 * (hairs - 0.5));
    result = channel * load * saturate(inside) * ramp(-0.02, 0.06, held) * kept *
             ramp(1.0, 0.9, brush.along);
}
