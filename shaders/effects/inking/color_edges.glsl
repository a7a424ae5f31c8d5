// Finds borders between colours, and the middles of thin dark lines, which would otherwise get a
// border on each side. The direction is that of Di Zenzo, "A Note on the Gradient of a
// Multi-Image".
#include "effects/inking/contrast.glsl"
#include "lib/edgel.glsl"
#include "lib/flow.glsl"
#include "lib/skin.glsl"
#include "lib/surface.glsl"

uniform sampler2D image;  // If it IS_ALBEDO, it is premultiplied; otherwise alpha is ignored.
uniform float spacing;    // of the taps, in texels
uniform vec2 ring_parts;  // see `ring_color`

// What is beside the subject counts as the subject's own colour, as its outline is drawn already.
vec3 color_of(vec4 tap, vec3 own) {
    return IS_ALBEDO == 1 ? tap.rgb + own * (1.0 - tap.a) : tap.rgb;
}

vec3 color_at(vec2 offset, vec3 own) {
    return color_of(lookup(image, gl_FragCoord.xy + spacing * offset), own);
}

// One of eight taps round the pixel. They lie RING_AXIAL texels along the axes, or RING_DIAGONAL
// along both, and `ring_parts` of a texel more. The compiler thus knows which fetches they share.
vec3 ring_color(int x, int y, vec3 own) {
    bool is_axial = x * y == 0;
    int whole = is_axial ? RING_AXIAL : RING_DIAGONAL;
    ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(image, 0) - 1;
    ivec2 near = clamp(pixel + whole * ivec2(x, y), ivec2(0), last);
    ivec2 far = clamp(pixel + (whole + 1) * ivec2(x, y), ivec2(0), last);
    vec2 share = (is_axial ? ring_parts.x : ring_parts.y) * abs(vec2(x, y));
    return color_of(npr_bilinear(image, near, far, share), own);
}

// In the middle of a thin line there is no gradient, so the second derivatives count too.
vec2 across_edge(vec3 own) {
    const float CURVE_GAIN = 1.5;
    vec3 left = ring_color(-1, 0, own), right = ring_color(1, 0, own);
    vec3 up = ring_color(0, -1, own), down = ring_color(0, 1, own);
    vec3 a = ring_color(-1, -1, own), b = ring_color(1, -1, own);
    vec3 c = ring_color(-1, 1, own), d = ring_color(1, 1, own);
    vec3 dx = right - left + 0.7 * (b + d - a - c), dy = down - up + 0.7 * (c + d - a - b);
    vec2 turned = CURVE_GAIN * vec2(luminance(left + right - up - down), luminance(a + d - b - c));
    float hollow = luminance(left + right + up + down + a + b + c + d - 8.0 * own);
    turned *= length(turned) * clamp(4.0 * hollow, 0.0, 1.0);
    vec3 tensor = vec3(dot(dx, dx), dot(dy, dy), dot(dx, dy));
    return across_flow(tensor + vec3(turned.x, -turned.x, turned.y));
}

// The profile across an edge: nine taps, with the pixel's own in the middle.
vec3 colors[9];
float greys[9];

float slope_at(int i) { return contrast(colors[i + 1] - colors[i - 1]); }

// A broader slope, whose peak a parabola fits well even on an edge with hard pixels.
float broad_slope_at(int i) {
    return contrast(colors[i + 1] - colors[i - 1] + 0.6 * (colors[i + 2] - colors[i - 2]));
}

float broad_darkness_at(int i) { return -greys[i - 1] - 2.0 * greys[i] - greys[i + 1]; }

// The contrast of a border between two colours, and how many taps away it lies.
vec2 border() {
    const float FLANK_SHARE = 0.5;  // of a step: if so much comes back, it is a thin line's flank
    const float SOFT_SHARE = 1.5;   // of the slope beside a step, which is taken off it
    float comes_back = greys[5] > greys[3] ? max(greys[1], greys[0]) - min(greys[3], greys[2])
                                           : max(greys[7], greys[8]) - min(greys[5], greys[6]);
    float slope = slope_at(4), beside = min(slope_at(1), slope_at(7));
    float height = max(contrast(colors[6] - colors[2]) - SOFT_SHARE * beside, slope - beside);
#if IS_ALBEDO && NPR_SKIN
    // A border within skin is shade that was painted on.
    float id = surface_at(ivec2(gl_FragCoord.xy)).id;
    height *= 1.0 - min(skin_share(id, colors[1]), skin_share(id, colors[7]));
#endif
    return vec2(comes_back > FLANK_SHARE * slope ? 0.0 : height,
                peak_between(broad_slope_at(3), broad_slope_at(4), broad_slope_at(5)));
}

// The same for a line that is darker than both its sides.
vec2 dark_line() {
    const float LINE_GAIN = 1.6;  // A thin line loses contrast to the pixels' own blur.
    float sides = min(max(greys[1], greys[2]), max(greys[6], greys[7]));
    return vec2(LINE_GAIN * (sides + 0.25 * broad_darkness_at(4)),
                peak_between(broad_darkness_at(3), broad_darkness_at(4), broad_darkness_at(5)));
}

// An edge whose peak is further off is a neighbour's to find.
vec2 if_here(vec2 edge) {
    const float FURTHEST_PEAK = 0.62;  // in texels
    return abs(edge.y) * spacing < FURTHEST_PEAK ? edge : vec2(0.0);
}

struct ColorEdge {
    vec2 offset, across;  // from this texel's centre to the edge, and its unit normal
    float border, line;   // its contrast as each; one of them is 0
};

ColorEdge find_color_edge(vec3 own) {
    vec2 across = across_edge(own);
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        colors[i] = i == 4 ? own : color_at(across * float(i - 4), own);
        greys[i] = luminance(colors[i]);
    }
    vec2 as_border = if_here(border()), as_line = if_here(dark_line());
    bool is_line = as_line.x > as_border.x;
    vec2 offset = across * spacing * (is_line ? as_line.y : as_border.y);
    return ColorEdge(offset, across, is_line ? 0.0 : as_border.x, is_line ? as_line.x : 0.0);
}
