// A crack is a side of a pixel that a line runs along.
#include "lib/common.glsl"

uniform float widest;  // the width of the widest line, in pixels
// For a fast frame: what `widest` stands for in pixels, and the widest line of any layer.
uniform vec2 crack_scales;

const ivec2 CRACK_SIDES[4] = ivec2[](ivec2(-1, 0), ivec2(1, 0), ivec2(0, -1), ivec2(0, 1));

// From the widths of the lines on a pixel's left, right, top and bottom, which csrc/trace/cracks.c
// follows. A fast frame averages its cracks, in effects/inking/spread_cracks.frag, and so keeps
// other numbers: how surely there is a line on the right and at the bottom, and each times its
// width.
vec4 pack_cracks(vec4 widths) {
#if NPR_FAST
    const float FAINT_WIDTH = 0.15;  // A thinner line is drawn this wide, and fainter.
    vec2 pixels = widths.yw * (crack_scales.x / widest);
    return vec4(min(pixels / FAINT_WIDTH, 1.0), pixels / crack_scales.y);
#else
    return widths / widest;
#endif
}
