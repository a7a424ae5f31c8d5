// A glyph's cover in each channel, from a bitmap, a distance field or its curves. The last is
// after Lengyel, "GPU-Centered Font Rendering Directly from Glyph Outlines".
#include "lib/layout.glsl"
#include "lib/common.glsl"

// The values of METHOD.
#define HINTED_BITMAP 0
#define LCD_BITMAP 1
#define DISTANCE_FIELD 2
#define MULTI_CHANNEL_FIELD 3
#define QUADRATIC_CURVES 4

uniform sampler2D atlas;
uniform float texel_width;  // in pixels

in vec2 at;
flat in ivec2 curves;
out vec4 result;

// 1 for a crossing at the pixel's centre, and 0 for one outside the pixel.
float nearness(float x) { return saturate(1.0 - 2.0 * abs(x)); }

// What one quadratic, seen from the pixel, adds to the winding along +x, and how near it passes.
vec2 crossings(vec2 p0, vec2 p1, vec2 p2) {
    // The signs of the three heights say which roots count, free of any rounding.
    const int ROOT_TABLE = 0x2E74;
    const float NEARLY_LINEAR = 1e-3;
    int code = ROOT_TABLE >> (2 * int(p0.y > 0.0) + 4 * int(p1.y > 0.0) + 8 * int(p2.y > 0.0));
    vec2 a = p0 - 2.0 * p1 + p2, b = p0 - p1, sum = vec2(0.0);
    float root = sqrt(max(b.y * b.y - a.y * p0.y, 0.0));
    vec2 t = abs(a.y) < NEARLY_LINEAR ? vec2(p0.y / (2.0 * b.y)) : (b.y + vec2(-root, root)) / a.y;
    vec2 x = (a.x * t - 2.0 * b.x) * t + p0.x;
    if ((code & 1) != 0) sum = vec2(saturate(x.x + 0.5), nearness(x.x));
    if ((code & 2) != 0) sum = vec2(sum.x - saturate(x.y + 0.5), max(sum.y, nearness(x.y)));
    return sum;
}

float from_curves() {
    const int CURVES_IN_A_ROW = NPR_CURVES_IN_A_ROW;  // of the atlas, with two texels to a curve
    vec2 across = vec2(0.0), down = vec2(0.0);
    for (int i = curves.x; i < curves.x + curves.y; i++) {
        ivec2 texel = ivec2(i % CURVES_IN_A_ROW * 2, i / CURVES_IN_A_ROW);
        vec4 first = texelFetch(atlas, texel, 0) - at.xyxy;
        vec2 last = texelFetch(atlas, texel + ivec2(1, 0), 0).xy - at;
        vec2 h = crossings(first.xy, first.zw, last), v = crossings(first.yx, first.wz, last.yx);
        across = vec2(across.x + h.x, max(across.y, h.y));
        down = vec2(down.x + v.x, max(down.y, v.y));
    }
    vec2 covers = min(abs(vec2(across.x, down.x)), 1.0), weights = vec2(across.y, down.y) + 1e-4;
    return dot(covers, weights) / (weights.x + weights.y);
}

float median(vec3 v) { return max(min(v.r, v.g), min(max(v.r, v.g), v.b)); }

void main() {
#if METHOD == QUADRATIC_CURVES
    result = vec4(from_curves());
#elif METHOD == HINTED_BITMAP || METHOD == LCD_BITMAP
    result = lookup(atlas, at);
#else
    vec4 texel = lookup(atlas, at);
    float inside = METHOD == MULTI_CHANNEL_FIELD ? median(texel.rgb) : texel.a;
    result = vec4(saturate(0.5 + texel_width * inside));
#endif
}
