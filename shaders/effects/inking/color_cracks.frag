// For a fast frame: cracks where the albedo changes more than it does just before and after.
#include "effects/inking/contrast.glsl"
#include "lib/cracks.glsl"
#include "lib/focus.glsl"
#include "lib/skin.glsl"
#include "lib/surface.glsl"

uniform sampler2D image;
uniform float threshold;
out vec4 result;

// The contrast across the side between a pixel and the next along an axis.
float border_after(ivec2 pixel, ivec2 axis, vec4 own, float id) {
    const float SOLID_ALPHA = 0.99, FIRST_SIDE_BIAS = 1.4;
    const float SOFT_SHARE = 0.5;  // of the changes beside it, which is taken off
    vec4 before = fetch(image, pixel - axis), next = fetch(image, pixel + axis);
    vec4 beyond = fetch(image, pixel + 2 * axis);
    float here = contrast(next.rgb - own.rgb);
    vec2 beside = vec2(contrast(own.rgb - before.rgb), contrast(beyond.rgb - next.rgb));
    // A line of one pixel comes back to where it began, and has no contrast across the whole.
    float whole = contrast(beyond.rgb - before.rgb) - SOFT_SHARE * (beside.x + beside.y);
    float height = max(whole, here);
    // Of its two like sides the first is always taken, or the crack would hop between them.
    bool is_peak = here > FIRST_SIDE_BIAS * beside.x && FIRST_SIDE_BIAS * here >= beside.y;
    bool is_inside = min(min(before.a, own.a), min(next.a, beyond.a)) > SOLID_ALPHA;
    // A border within skin is shade that was painted on.
    height *= 1.0 - min(skin_share(id, before.rgb), skin_share(id, beyond.rgb));
    return is_peak && is_inside ? height : 0.0;
}

void main() {
    const vec2 WEAK_TO_FULL = vec2(0.9, 3.0);  // in thresholds
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = fetch(image, pixel), seen = npr_surface_texel(pixel);
    vec2 heights = vec2(border_after(pixel, ivec2(1, 0), own, seen.w),
                        border_after(pixel, ivec2(0, 1), own, seen.w));
    heights *= receding_detail(seen.x) / threshold;
    vec2 shares = clamp((heights - WEAK_TO_FULL.x) / (WEAK_TO_FULL.y - WEAK_TO_FULL.x), 0.0, 1.0);
    result = pack_cracks(widest * vec4(0.0, shares.x, 0.0, shares.y));
}
