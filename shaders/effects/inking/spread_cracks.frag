// For a fast frame: draws lines along cracks without following them, as lib/lines.glsl reads them.
//
// The cracks are blurred, which smooths their stairs. Across a straight line the blur falls off as
// a Gaussian, so its value tells how far away the line is. Upright and level cracks are summed as a
// vector, whose length is the same for a line at any angle. A speck blurs to too little to be
// drawn, and a free end tapers.
#include "effects/inking/kept.glsl"
#include "effects/inking/line_texel.glsl"
#include "lib/focus.glsl"

uniform sampler2D cracks;
uniform float widest;
out vec4 result;

// A crack lies half a pixel right of its texel or below it. The driver filters these taps.
vec4 tap(vec2 offset) {
    return textureLod(cracks, (gl_FragCoord.xy - 0.5 + offset) / page_size, 0.0);
}

void main() {
    // Three filtered taps along each axis make the binomial kernel of six texels.
    const float DEVIATION = 1.21;  // in pixels, as the kernel's peak has it
    const float ARM = 5.0 / 3.0, MIDDLE_WEIGHT = 20.0 / 32.0, SIDE_WEIGHT = 6.0 / 32.0;
    // No pixel is taken to be nearer a line than this, or the stairs of a thin one would be beads.
    const float LEAST_GAP = 0.26;
    const float LEAST_SHARE = 0.02, BARE_DISTANCE = 1.0, BARE_GAIN = 5.0;
    vec4 sum = vec4(0.0), middle = tap(vec2(0.0));
    vec2 toward = vec2(0.0);
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        vec2 way = vec2(i % 3 - 1, i / 3 - 1);
        vec2 weights = mix(vec2(MIDDLE_WEIGHT), vec2(SIDE_WEIGHT), abs(way));
        vec4 own = weights.x * weights.y * (i == 4 ? middle : tap(ARM * way));
        sum += own;
        toward += way * (own.r + own.g);
    }
    float share = length(sum.rg) * DEVIATION * sqrt(2.0 * PI);  // of the peak
    if (share < LEAST_SHARE) discard;
    float gap = sqrt(square(DEVIATION) * max(-2.0 * log(share), 0.0) + square(LEAST_GAP));
    // Between two close lines the blur is high too, but there is no crack at hand.
    gap = max(gap, BARE_DISTANCE * (1.0 - BARE_GAIN * (middle.r + middle.g)));
    // Lines that crowd run together, so they thin; more so if their width was not asked for.
    const float LONE_LINE = 1.08;  // its share at most
    float crowding = max(share, 1.0) * mix(1.0, max(share / LONE_LINE, 1.0), thinning);
    float half_width = 0.5 * widest * (sum.b + sum.a) / (sum.r + sum.g) / crowding;
    vec2 way = gap * toward * inversesqrt(dot(toward, toward) + 1e-9);
    result = line_texel(way, gap, half_width * is_kept(gl_FragCoord.xy + way));
}
