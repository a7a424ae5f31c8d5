// Places a corner of a glyph's rectangle on the page.
layout(location = 0) in vec4 corner;  // on the page, and in the atlas or the glyph's own space
layout(location = 1) in vec2 span;    // of its curves: the first, and how many

uniform vec2 page_size;

out vec2 at;
flat out ivec2 curves;

void main() {
    at = corner.zw;
    curves = ivec2(span);
    gl_Position = vec4(2.0 * corner.xy / page_size - 1.0, 0.0, 1.0);
}
