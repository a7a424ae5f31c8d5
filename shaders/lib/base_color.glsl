// A mesh fragment's own colour: material times vertex colour times texture, in linear light.
#include "lib/layout.glsl"

uniform sampler2D base_texture;
uniform vec2 alpha_range;   // with CUTOUT, fragments outside it are discarded
uniform float detail_bias;  // so that detail suits samples half a pixel apart, in any grid

in vec4 tint;
in vec2 uv;

float color_bias() {
#if FAST_COLORS
    return detail_bias + log2(NPR_FAST_COLOR_SPACING / 0.5);
#else
    return detail_bias;
#endif
}

// The texture coordinates of a map that has its own matrix.
vec2 mapped_uv(vec3 rows[2]) { return vec2(dot(rows[0], vec3(uv, 1)), dot(rows[1], vec3(uv, 1))); }

vec4 base_color() {
    vec4 color = tint;
#if TEXTURED
    color *= texture(base_texture, vec2(uv.x, 1.0 - uv.y), color_bias());
#endif
#if CUTOUT
    if (color.a < alpha_range.x || color.a >= alpha_range.y) discard;
#endif
    return color;
}
