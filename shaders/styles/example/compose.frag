// The patches, blended at their seams, on the painting's paper and under the outlines.
#include "lib/background.glsl"
#include "lib/cover.glsl"
#include "lib/painting.glsl"

// The values of LAYER.
#define PICTURE_LAYER 0
#define LINES_LAYER 1

uniform sampler2D offsets, paper, outline, photo;
uniform float color;
out vec4 result;

// Each neighbour says what its own patch has at this pixel. Within a patch they all agree.
vec4 voted_paint(ivec2 pixel, Wanted wanted) {
    const float OWN_WEIGHT = 1.5, MOST_MISS = 0.3;  // the second as a share of the sphere's greys
    const float REACH = 0.006;                      // in the sphere's radii
    int reach = int(max(REACH * painting_radius() + 0.5, 1.0));
    vec4 sum = OWN_WEIGHT * painted(gl_FragCoord.xy + npr_nearest(offsets, pixel).xy);
    float total = OWN_WEIGHT;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        ivec2 way = (i < 2 ? ivec2(1, 0) : ivec2(0, 1)) * (i % 2 * 2 - 1);
        vec2 offset = npr_nearest(offsets, pixel + reach * way).xy;
        vec2 texel = gl_FragCoord.xy + offset;
        vec4 vote = painted(texel);
        bool counts = offset != vec2(0.0) && length(place_of(texel)) < USABLE_RADIUS &&
                      abs(vote.a - wanted.grey) < MOST_MISS * (tones.z - tones.x);
        sum += counts ? vote : vec4(0.0);
        total += float(counts);
    }
    return sum / total;
}

// A patch is a little too light or too dark, which would show where it meets the next. Black and
// bare paper stay as they are.
vec3 with_wanted_grey(vec4 paint, float grey) {
    const float SHARE = 0.55, MOST_CHANGE = 0.08;
    float change = clamp(SHARE * (grey - paint.a), -MOST_CHANGE, MOST_CHANGE);
    float own = luminance(paint.rgb);
    float freedom = min(own * (1.0 - own) / max(paint.a * (1.0 - paint.a), 0.02), 1.0);
    return paint.rgb + change * freedom;
}

// The same marks in the surface's colour, which the sphere's middle to light greys stand for.
vec3 recolored(vec3 paint, vec3 albedo, vec3 bare) {
    const float MOST_BARE = 0.65;
    float grey = luminance(paint), full = mix(tones.y, tones.z, 0.3);
    vec3 white = luminance(bare) > tones.z ? bare : vec3(1.0);  // The paper may be dark.
    vec3 own = albedo * white * min(grey / max(full, 0.05), 1.0);
    return mix(own, white, MOST_BARE * ramp(full, luminance(white) + 0.05, grey));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 line = fetch(outline, pixel);
#if LAYER == LINES_LAYER
    result = on_background(line);
#else
    vec3 bare = texelFetch(paper, pixel & textureSize(paper, 0) - 1, 0).rgb;
    Surface here;
    float cover = smooth_cover(pixel, here);
    Wanted wanted = wanted_at(gl_FragCoord.xy);
    vec3 paint = with_wanted_grey(voted_paint(pixel, wanted), wanted.grey);
#if COLORED && PHOTO
    vec3 seen = on_page(photo, gl_FragCoord.xy).rgb;
    paint = mix(paint, luminance(paint) + seen - luminance(seen), color);
#elif COLORED
    paint = mix(paint, recolored(paint, mean_albedo(pixel), bare), color);
#endif
    paint = mix(bare, clamp(paint, 0.0, 1.0), fetch(guide, pixel).a);
    vec4 whole = line + vec4(paint, 1.0) * min(cover, 1.0 - line.a);
    result = FULL_PAPER == 1 ? whole + vec4(bare, 1.0) * (1.0 - whole.a) : on_background(whole);
#endif
}
