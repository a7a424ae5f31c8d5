// For a fast frame of a photograph: draws a short dash through each edgel, and the dashes join.
// Edgels know where they lie within a texel, which cracks do not, so close lines stay apart.
#include "effects/inking/kept.glsl"
#include "effects/inking/line_texel.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;
uniform vec2 cell;  // pixels to a texel's sides
uniform float widest;
out vec4 result;

void main() {
    const float HALF_DASH = 0.7;  // in texels
    const vec2 NOISE_TO_LINE = vec2(0.05, 0.25);  // weights
    const int SIDE = 2 * RADIUS + 1;
    vec2 way = vec2(line_reach), first = floor(gl_FragCoord.xy / cell) - float(RADIUS);
    float half_width = 0.0, gap = line_reach;
    for (int i = 0; i < SIDE * SIDE; i++) {
        vec2 texel = first + vec2(i % SIDE, i / SIDE);
        Edgel own = unpack_edgel(fetch(edgels, ivec2(texel)));
        vec2 along = normalize(own.across.yx * vec2(1.0, -1.0));
        vec2 to = texel + 0.5 + own.offset - gl_FragCoord.xy / cell;
        to = cell * (to - along * clamp(dot(to, along), -HALF_DASH, HALF_DASH));
        own.weight *= ramp(NOISE_TO_LINE.x, NOISE_TO_LINE.y, own.weight);
        float own_half = 0.5 * widest * own.weight, own_gap = length(to);
        if (own.weight > 0.0 && own_gap - own_half < gap - half_width) {
            way = to;
            gap = own_gap;
            half_width = own_half;
        }
    }
    result = where_covered(line_texel(way, gap, half_width * is_kept(gl_FragCoord.xy + way)));
}
