// For a fast frame: each cell in the nearest colour of a palette, or dithered between that and the
// partner that brings the mix closest. csrc/image/dither.c does the same for "best".
#include "styles/pixel/dither.glsl"

uniform sampler2D cells, unbanded;
uniform sampler2D palette;  // Its first row is what is matched, and its second is what is shown.
uniform int split;
uniform vec3 paper;
uniform float spacing;  // about how far apart the palette's colours are
out vec4 result;

// With a little veiling light and more weight on hue, as in csrc/image/palette.c.
vec3 oklab(vec3 srgb) {
    const mat3 CONES = mat3(0.41222147, 0.2119035, 0.08830246, 0.53633254, 0.68069955, 0.28171884,
                            0.05144599, 0.10739696, 0.6299787);
    const mat3 AXES = mat3(0.21045426, 1.9779985, 0.02590404, 0.79361779, -2.42859221, 0.78277177,
                           -0.00407205, 0.45059371, -0.80867577);
    return AXES * pow(CONES * to_linear(srgb) + 0.004, vec3(1.0 / 3.0)) * vec3(1.0, 1.8, 1.8);
}

vec3 matched(int i) { return texelFetch(palette, ivec2(i, 0), 0).rgb; }

vec4 cell_at(sampler2D image, ivec2 offset) {
    vec4 own = fetch(image, max(ivec2(gl_FragCoord.xy) + offset, 0) / split);
    vec3 color = own.a > 0.0 ? own.rgb : paper;
    return vec4(BY_GREY == 1 ? vec3(luminance(color)) : color, own.a);
}

bool is_slow_gradient(vec3 own) {
    vec3 most = vec3(0.0);
#pragma unroll 4
    for (int i = 0; i < 4; i++) most = max(most, abs(cell_at(cells, NEIGHBOURS[i]).rgb - own));
    float change = max(most.r, max(most.g, most.b));
    return change > 0.0 && change < SLOW_CHANGE * spacing;
}

int nearest_to(vec3 color) {
    vec3 wanted = oklab(color);
    int nearest = 0;
    float least = 1e9;
#pragma unroll 0
    for (int i = 0; i < textureSize(palette, 0).x; i++) {
        vec3 miss = oklab(matched(i)) - wanted;
        nearest = dot(miss, miss) < least ? i : nearest;
        least = min(dot(miss, miss), least);
    }
    return nearest;
}

int dithered(vec3 color, int first) {
    const float CLASH = 0.004;  // Of two equally good pairs, the closer one is less noisy.
    int partner = first;
    float share = 0.0, least = 1e9;
    vec3 from = matched(first);
#pragma unroll 0
    for (int i = 0; i < textureSize(palette, 0).x; i++) {
        vec3 way = matched(i) - from;
        float span = dot(way, way), along = dot(way, color - from) / max(span, 1e-9);
        vec3 off = from + way * along - color;
        float miss = along > 0.0 && along <= 1.0 ? dot(off, off) + CLASH * span : 1e9;
        partner = miss < least ? i : partner;
        share = miss < least ? along : share;
        least = min(miss, least);
    }
    bool is_lighter = oklab(matched(partner)).x > oklab(from).x;
    return share > (is_lighter ? dither_cut() : 1.0 - dither_cut()) ? partner : first;
}

void main() {
    vec4 own = cell_at(cells, ivec2(0));
    bool is_free = DITHERED != NOWHERE && own.a > 0.0 && own.a < 1.0;
    if (DITHERED == ON_GRADIENTS) is_free = is_free && is_slow_gradient(own.rgb);
    vec3 color = is_free ? cell_at(unbanded, ivec2(0)).rgb : own.rgb;
    int index = nearest_to(color);
    if (is_free) index = dithered(color, index);
    result = vec4(texelFetch(palette, ivec2(index, 1), 0).rgb, own.a);
}
