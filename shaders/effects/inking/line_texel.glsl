// What a fast frame writes for lib/lines.glsl to read.
#include "lib/common.glsl"
#include "lib/view.glsl"

uniform float line_reach;

// `way` leads to the middle of the line, which is `gap` pixels away.
vec4 line_texel(vec2 way, float gap, float half_width) {
    const float FAINTEST = 0.15, UNBROKEN = 0.62;  // half-widths, as in csrc/trace/cover.c
    // The gap is only roughly known, so a hairline is drawn this wide, and paler.
    const float LEAST_HALF_WIDTH = 0.45;
    float drawn = max(half_width, LEAST_HALF_WIDTH);
    float cover = (saturate(drawn - gap + 0.5) - saturate(0.5 - drawn - gap)) * half_width / drawn;
    if (ANTIALIAS == 0) cover = float(half_width > FAINTEST && gap < max(half_width, UNBROKEN));
    vec3 shares = vec3(way + line_reach, 2.0 * half_width) / line_reach;
    return vec4(cover, shares * (127.0 / 255.0));
}

// A finished texel is all zeros where there is no line.
vec4 where_covered(vec4 texel) { return texel.r > 0.0 ? texel : vec4(0.0); }
