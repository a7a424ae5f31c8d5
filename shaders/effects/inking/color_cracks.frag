// For a fast frame: cracks on the borders between colours, and along thin dark lines.
#include "effects/inking/contrast.glsl"
#include "lib/cracks.glsl"
#include "lib/focus.glsl"
#include "lib/skin.glsl"
#include "lib/surface.glsl"

uniform sampler2D image;
uniform float threshold;
out vec4 result;

// Six pixels in a row. The crack lies between the middle two.
vec3 colors[6];
float greys[6];

// The contrast of a border between two colours.
float border(float id) {
    const float FIRST_SIDE_BIAS = 1.4;
    const float SLOPE_STEPS = 3.0;  // those that `whole` spans
    const float FLANK_SHARE = 0.5;  // of a step: if so much comes back, it is a thin line's flank
    float here = contrast(colors[3] - colors[2]);
    vec2 beside = vec2(contrast(colors[2] - colors[1]), contrast(colors[4] - colors[3]));
    float whole = contrast(colors[4] - colors[1]);
    // A border has a plain colour on at least one side, which a slope or a grain has not.
    vec2 outer = vec2(contrast(colors[1] - colors[0]), contrast(colors[5] - colors[4]));
    float height = whole - SLOPE_STEPS * min(outer.x, outer.y);
    // Of two like steps the first is always taken, or the crack would hop between them.
    bool is_peak = here > FIRST_SIDE_BIAS * beside.x && FIRST_SIDE_BIAS * here >= beside.y;
    float comes_back = greys[3] < greys[2] ? max(greys[4], greys[5]) - min(greys[3], greys[4])
                                           : max(greys[0], greys[1]) - min(greys[1], greys[2]);
    // A border within skin is shade that was painted on.
    height *= 1.0 - min(skin_share(id, colors[1]), skin_share(id, colors[4]));
    return is_peak && comes_back < FLANK_SHARE * max(here, whole) ? height : 0.0;
}

// That of a thin dark line. It is the same however many pixels the line is shared by.
float dark_line() {
    const float TIE = 0.015, LINE_GAIN = 0.8;
    float sides = min(max(greys[0], greys[1]), max(greys[4], greys[5]));
    bool is_darkest = greys[1] > greys[3] + TIE && greys[4] + TIE >= greys[2];
    bool is_thin = min(greys[1], greys[4]) > 0.5 * (sides + min(greys[2], greys[3]));
    float flanks = max(sides - greys[1], 0.0) + max(sides - greys[4], 0.0);
    return is_darkest && is_thin ? LINE_GAIN * (2.0 * sides - greys[2] - greys[3] + flanks) : 0.0;
}

// The contrast across the side between a pixel and the next along an axis.
float border_after(ivec2 pixel, ivec2 axis, vec4 own, float id) {
    const float SOLID_ALPHA = 0.99;
    float cover = 1.0;
#pragma unroll 6
    for (int i = 0; i < 6; i++) {
        vec4 tap = i == 2 ? own : fetch(image, pixel + (i - 2) * axis);
        colors[i] = tap.rgb;
        greys[i] = luminance(tap.rgb);
        cover = min(cover, tap.a);
    }
    return cover > SOLID_ALPHA ? max(border(id), dark_line()) : 0.0;
}

void main() {
    const vec2 WEAK_TO_FULL = vec2(0.7, 3.0);  // in thresholds
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = fetch(image, pixel), seen = npr_surface_texel(pixel);
    vec2 heights = vec2(border_after(pixel, ivec2(1, 0), own, seen.w),
                        border_after(pixel, ivec2(0, 1), own, seen.w));
    heights *= receding_detail(seen.x) / threshold;
    vec2 shares = clamp((heights - WEAK_TO_FULL.x) / (WEAK_TO_FULL.y - WEAK_TO_FULL.x), 0.0, 1.0);
    result = pack_cracks(widest * vec4(0.0, shares.x, 0.0, shares.y));
}
