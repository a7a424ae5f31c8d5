// A glyph's cover in each channel. METHOD: 0 and 1 a hinted bitmap, 2 a distance field,
// 3 a multi-channel one, 4 its curves, after Lengyel, "GPU-Centered Font Rendering Directly from
// Glyph Outlines".
#include "lib/common.glsl"

uniform sampler2D atlas;
uniform float texel_width;  // in pixels

in vec2 at;
flat in ivec2 curves;
out vec4 result;

// What one quadratic, seen from the pixel, adds to the winding along +x, and how near it passes.
vec2 crossings(vec2 p0, vec2 p1, vec2 p2) {
    // The signs of the three heights say which roots count, free of any rounding.
    int code = 0x2E74 >> (2 * int(p0.y > 0.0) + 4 * int(p1.y > 0.0) + 8 * int(p2.y > 0.0));
    vec2 a = p0 - 2.0 * p1 + p2, b = p0 - p1, sum = vec2(0.0);
    float root = sqrt(max(b.y * b.y - a.y * p0.y, 0.0));
    vec2 t = abs(a.y) < 1e-3 ? vec2(p0.y / (2.0 * b.y)) : (b.y + vec2(-root, root)) / a.y;
    vec2 x = (a.x * t - 2.0 * b.x) * t + p0.x;
    if ((code & 1) != 0) sum = vec2(saturate(x.x + 0.5), saturate(1.0 - 2.0 * abs(x.x)));
    if ((code & 2) != 0) sum = vec2(sum.x - saturate(x.y + 0.5), max(sum.y, saturate(1.0 - 2.0 * abs(x.y))));
    return sum;
}

float from_curves() {
    vec2 across = vec2(0.0), down = vec2(0.0);
    for (int i = curves.x; i < curves.x + curves.y; i++) {
        ivec2 texel = ivec2(i % 512 * 2, i / 512);
        vec4 first = texelFetch(atlas, texel, 0) - at.xyxy;
        vec2 last = texelFetch(atlas, texel + ivec2(1, 0), 0).xy - at;
        vec2 h = crossings(first.xy, first.zw, last), v = crossings(first.yx, first.wz, last.yx);
        across = vec2(across.x + h.x, max(across.y, h.y));
        down = vec2(down.x + v.x, max(down.y, v.y));
    }
    vec2 covers = min(abs(vec2(across.x, down.x)), 1.0), weights = vec2(across.y, down.y) + 1e-4;
    return dot(covers, weights) / (weights.x + weights.y);
}

void main() {
#if METHOD == 4
    result = vec4(from_curves());
#else
    vec4 texel = lookup(atlas, at);
    float median = max(min(texel.r, texel.g), min(max(texel.r, texel.g), texel.b));
    result = METHOD < 2 ? texel : vec4(saturate(0.5 + texel_width * (METHOD == 2 ? texel.a : median)));
#endif
}
