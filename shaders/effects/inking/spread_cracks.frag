// For a fast frame: draws lines along cracks without following them, as lib/lines.glsl reads them.
//
// The cracks are blurred, which smooths their stairs. Across a straight line the blur falls off as
// a Gaussian, so its value tells how far away the line is. Upright and level cracks are summed as a
// vector, whose length is the same for a line at any angle. A speck blurs to too little to be
// drawn, and a free end tapers.
#include "effects/inking/crowds.glsl"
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

// 1 if any crack lies on a ring round a point, as a line through it has, and 0 for a speck.
float leaves_ring(vec2 middle) {
    const float RADIUS = 2.8, TWELFTH_TURN = PI / 6.0;
    const vec2 NONE_TO_SOME = vec2(0.04, 0.2);
    float sum = 0.0;
#pragma unroll 12
    for (int i = 0; i < 12; i++) {
        float angle = TWELFTH_TURN * float(i);
        vec4 own = tap(middle + RADIUS * vec2(cos(angle), sin(angle)));
        sum += own.r + own.g;
    }
    return ramp(NONE_TO_SOME.x, NONE_TO_SOME.y, sum);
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
    // Lines that touch run together, and are thinned from this share on. On a thumbnail most do.
    float crowd = mix(1.35, 1.85, ramp(0.25, 0.5, unit));
    float crowding = max(share / crowd, 1.0);
    crowding *= mix(1.0, crowding, thinning);
    float half_width = 0.5 * widest * (sum.b + sum.a) / (sum.r + sum.g) / crowding;
#if THINS_CROWDS
    half_width = 0.5 * thinned(2.0 * half_width);
#endif
    vec2 way = gap * toward * inversesqrt(dot(toward, toward) + 1e-9);
#if DROPS_SPECKS
    half_width *= leaves_ring(way);
#endif
    result = line_texel(way, gap, half_width * is_kept(gl_FragCoord.xy + way));
}
