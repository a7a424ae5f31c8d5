// For a fast frame: draws lines along cracks without following them, as lib/lines.glsl reads them.
//
// The weighted mean place of the cracks round a pixel is the nearest point of their line, with its
// stairs smoothed. It is the same however many cracks there are, so the two sides of a wire make
// one line, and no heavier. A speck weighs too little to be drawn, and a free end tapers.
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

// The steps of a line that is nearly level or upright are longer than the kernel. This is the way
// from `middle` to the line's mean course, by the row that it lies in on either side.
vec2 off_stairs(vec2 middle, vec2 sums) {
    const float ARM = 4.1, ASIDE = 0.85, FURTHEST = 0.25;  // in pixels
    const float SHARE = 0.23;
    const vec2 SLANTED_TO_LEVEL = vec2(0.5, 0.65);
    vec2 across = sums.x > sums.y ? vec2(1.0, 0.0) : vec2(0.0, 1.0), aside = ASIDE * across;
    vec2 ahead = middle + (0.5 + ARM) * across.yx, behind = middle + (0.5 - ARM) * across.yx;
    vec4 pull = tap(ahead + aside) - tap(ahead - aside) + tap(behind + aside) - tap(behind - aside);
    float level = abs(sums.x - sums.y) / (sums.x + sums.y);
    return across * clamp(SHARE * pull.rg, -FURTHEST, FURTHEST) *
           ramp(SLANTED_TO_LEVEL.x, SLANTED_TO_LEVEL.y, level);
}

// Only the part of `way` that runs across the line counts. Where a line meets another, that is not
// known, but a pixel that has cracks on its own `sides` can be only so far from their line.
float gap_to_line(vec2 way, vec2 across, vec2 sides) {
    const float STEEPEST = 1.4, IN_CORNER = 0.5;  // a secant; and pixels
    float whole = dot(abs(way), across);
    vec3 most = min(vec3(STEEPEST * abs(way), IN_CORNER), whole);
    return mix(mix(whole, most.x, sides.x), mix(most.y, most.z, sides.x), sides.y);
}

void main() {
    // Four taps along each axis make the binomial kernel of six texels. Along its own length a
    // crack lies half a pixel before its tap, which the other weights make up for.
    const vec4 PLACES = vec4(-1.63, -0.5, 0.5, 1.63), ACROSS = vec4(0.62, 1.0, 1.0, 0.62);
    const vec4 ALONG = vec4(0.38, 0.78, 0.93, 1.15) / 3.24;  // so a lone line's peak is 1
    const float VARIANCE = 1.46, LEAST_SHARE = 0.02, BARE_DISTANCE = 1.2, BARE_GAIN = 5.0;
    const vec2 SPECK_TO_LINE = vec2(0.58, 0.95), GRAIN_TO_HAIRLINE = vec2(0.06, 0.16);
    vec4 sum = vec4(0.0);
    vec2 moment = vec2(0.0), sides = vec2(0.0);  // the cracks on this pixel's own
    float at_hand = 0.0;
#pragma unroll 16
    for (int i = 0; i < 16; i++) {
        int x = i % 4, y = i / 4;
        vec2 place = vec2(PLACES[x], PLACES[y]);
        bool is_inner = x % 3 != 0 && y % 3 != 0;  // Then it is one texel, and cheaper to fetch.
        vec4 own = is_inner ? fetch(cracks, ivec2(gl_FragCoord.xy) + ivec2(x, y) - 2) : tap(place);
        if (is_inner) sides += own.rg * vec2(y == 2, x == 2);
        own *= vec2(ACROSS[x] * ALONG[y], ALONG[x] * ACROSS[y]).xyxy;
        sum += own;
        moment += own.r * (place - vec2(0.0, 0.5)) + own.g * (place - vec2(0.5, 0.0));
        if (is_inner) at_hand += own.r + own.g;
    }
    // Upright and level cracks are summed as a vector, whose length is the same at any angle.
    float share = length(sum.rg), total = sum.r + sum.g;
    if (share < LEAST_SHARE) discard;
    vec2 way = moment / total;
    way += off_stairs(way, sum.rg);
    float gap = gap_to_line(way, sum.rg / share, min(sides, 1.0));
    float weight = total * exp(0.5 * gap * gap / VARIANCE);  // 1 for a whole line
    float half_width = 0.5 * widest * (sum.b + sum.a) / total;
    half_width *= ramp(SPECK_TO_LINE.x, SPECK_TO_LINE.y, weight);
    half_width *= ramp(GRAIN_TO_HAIRLINE.x, GRAIN_TO_HAIRLINE.y, half_width);
#if THINS_CROWDS
    half_width = 0.5 * thinned(2.0 * half_width, share);
#endif
#if DROPS_SPECKS
    half_width *= leaves_ring(way);
#endif
    // The mean place is near between two close lines too, but there is no crack at hand.
    gap = max(gap, BARE_DISTANCE * (1.0 - BARE_GAIN * at_hand));
    result = line_texel(way, gap, half_width * is_kept(gl_FragCoord.xy + way));
}
