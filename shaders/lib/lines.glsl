// The lines that _effects/inking.py has traced. A texel has how much of its pixel they cover, the
// way to the middle of the nearest one, and that one's half-width.
#include "lib/objects.glsl"
#include "lib/surface.glsl"

uniform sampler2D lines;
uniform float line_reach;  // what the longest way that a byte can hold stands for, in pixels

struct Line {
    float cover, half_width;
    vec2 way;
};

Line line_at(ivec2 pixel) {
    vec4 texel = fetch(lines, pixel) * vec4(1.0, vec3(255.0 / 127.0));
    return Line(texel.r, 0.5 * texel.a * line_reach, (texel.gb - 1.0) * line_reach);
}

// The cover between pixels too, for a line that strays.
float line_cover(vec2 page) { return on_page(lines, page).r; }

// The nearest of what lies on the two sides of a line, whose middle is at `page`.
Surface line_owner(vec2 page) {
    const float ASIDE = 0.9;  // in pixels
    vec4 front = vec4(0.0);
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec2 at = page + ASIDE * vec2(2 * ivec2(i & 1, i >> 1) - 1);
        vec4 other = npr_surface_texel(ivec2(at));
        if (other.w > 0.0 && (front.w == 0.0 || other.x < front.x)) front = other;
    }
    return unpack_surface(front);
}

// The colour of the line at `page`: that of its owner's material, if that has one.
vec3 line_color_at(vec2 page, vec3 usual) {
#if NPR_OWN_COLORS
    Line line = line_at(ivec2(page));
    return outline_color(line_owner(page + (line.cover > 0.0 ? line.way : vec2(0.0))).id, usual);
#else
    return usual;
#endif
}
