// For a fast frame: draws lines along cracks without following them. along_lines.frag smooths them.
//
// The weighted mean place of the cracks round a pixel is the nearest point of their line. It is the
// same however many cracks there are, so the two sides of a wire make one line, and no heavier. A
// speck weighs too little to be drawn, and a free end tapers.
#include "effects/inking/course.glsl"
#include "effects/inking/crowds.glsl"
#include "effects/inking/kept.glsl"
#include "effects/inking/line_texel.glsl"

uniform sampler2D cracks;
uniform float widest;
layout(location = 0) out vec4 line;
layout(location = 1) out vec4 course;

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

struct Gathered {
    vec4 cracks;    // the weighted sum of their texels, which is 1 on a lone level line
    vec2 moment;    // the same sum of their places
    vec2 spread;    // and of their places' x times y, and squared lengths
    float at_hand;  // the cracks next to the pixel
};

// Across the cracks, these weights make a binomial kernel of six texels or four. Along its own
// length a crack lies half a pixel before its tap, which the other weights make up for.
#if TAPS == 4
const vec4 OFFSETS = vec4(-1.63, -0.5, 0.5, 1.63);
const vec4 ACROSS_PLACES = OFFSETS, ACROSS = vec4(0.62, 1.0, 1.0, 0.62);
const vec4 ALONG_PLACES = OFFSETS - 0.5, ALONG = vec4(0.12, 0.24, 0.29, 0.35);
const float VARIANCE = 1.46, EVEN_SPREAD = 2.9;
#else
const vec3 OFFSETS = vec3(-1.0, 0.0, 1.0);
const vec3 ACROSS_PLACES = 1.5 * OFFSETS, ACROSS = vec3(1.0, 2.0, 1.0) / 1.5;
const vec3 ALONG_PLACES = vec3(-1.8, -0.6, 0.9), ALONG = vec3(0.1, 0.42, 0.48);
const float VARIANCE = 1.0, EVEN_SPREAD = 1.95;
#endif

vec2 squares(vec2 place) { return vec2(place.x * place.y, dot(place, place)); }

Gathered gathered() {
    Gathered sums = Gathered(vec4(0.0), vec2(0.0), vec2(0.0), 0.0);
#pragma unroll 16
    for (int i = 0; i < TAPS * TAPS; i++) {
        int x = i % TAPS, y = i / TAPS;
        vec2 offset = vec2(OFFSETS[x], OFFSETS[y]);
        vec4 own = tap(offset);
        if (length(offset) < 1.0) sums.at_hand += own.r + own.g;
        own *= vec2(ACROSS[x] * ALONG[y], ALONG[x] * ACROSS[y]).xyxy;
        vec2 upright = vec2(ACROSS_PLACES[x], ALONG_PLACES[y]);
        vec2 level = vec2(ALONG_PLACES[x], ACROSS_PLACES[y]);
        sums.cracks += own;
        sums.moment += own.r * upright + own.g * level;
        sums.spread += own.r * squares(upright) + own.g * squares(level);
    }
    return sums;
}

void main() {
    const float LEAST_SHARE = 0.02, SLANT_GAIN = 25.0, DOUBT = 0.3;
    const float BARE_DISTANCE = 1.2, BARE_GAIN = 5.0;
    const vec2 SPECK_TO_LINE = vec2(0.4, 0.8), GRAIN_TO_HAIRLINE = vec2(0.06, 0.16);
    const vec2 APART_TO_NEAR = vec2(1.4, 0.6);  // in pixels from the line's side
    Gathered sums = gathered();
    // The sums of upright and level cracks are a vector across the line, without its signs.
    float share = length(sums.cracks.rg), total = sums.cracks.r + sums.cracks.g;
    if (share < LEAST_SHARE) discard;
    vec2 way = sums.moment / total, across = sums.cracks.rg / share;
    float gap = dot(abs(way), across);
    float whole = ramp(SPECK_TO_LINE.x, SPECK_TO_LINE.y, total * exp(0.5 * gap * gap / VARIANCE));
    float half_width = 0.5 * widest * whole * (sums.cracks.b + sums.cracks.a) / total;
    half_width *= ramp(GRAIN_TO_HAIRLINE.x, GRAIN_TO_HAIRLINE.y, half_width);
    half_width *= in_company();
#if THINS_CROWDS
    half_width = 0.5 * thinned(2.0 * half_width, share);
#endif
#if ON_BARE_PAPER
    half_width *= leaves_ring(way);
#endif
    float near = whole * ramp(APART_TO_NEAR.x, APART_TO_NEAR.y, gap - half_width);
    // The mean place is near between two close lines too, but there is no crack at hand.
    gap = max(gap, BARE_DISTANCE * (1.0 - BARE_GAIN * sums.at_hand));
    line = line_texel(way, gap, half_width * is_kept(gl_FragCoord.xy + way));
    // The cracks spread most along their line, unless it is two that lie well apart.
    vec2 spread = sums.spread / total - squares(way);
    float lead = EVEN_SPREAD - spread.y;
    lead -= clamp(lead, -DOUBT, DOUBT);
    float falls = clamp(SLANT_GAIN * spread.x * lead, -1.0, 1.0);
    vec2 doubled = vec2(square(across.y) - square(across.x), 2.0 * across.x * across.y * falls);
    course = pack_course(Course(line.r, near * doubled, near));
}
