// The quad round each stroke of lib/brush_placing.glsl.
#include "lib/common.glsl"

uniform sampler2D places, shapes, paints;
uniform vec2 page_size;
uniform int stride;

out vec2 from_seed;  // along the stroke and across it, in pixels
flat out vec4 stroke_shape, stroke_paint;
flat out vec3 stroke_way;  // and a random number

void main() {
    const float MARGIN = 1.3;  // in half-widths, for a ragged side
    ivec2 cells = textureSize(places, 0), corner = ivec2(gl_VertexID & 1, gl_VertexID >> 1 & 1);
    int number = (gl_VertexID >> 2) * stride % (cells.x * cells.y);
    ivec2 at = ivec2(number % cells.x, number / cells.x);
    vec4 place = texelFetch(places, at, 0), shape = texelFetch(shapes, at, 0);
    float size = max(length(place.zw), 1.0), longer = max(shape.x, shape.y);
    vec2 way = place.zw / size;
    float bow = shape.z * longer * longer, margin = MARGIN * shape.w;
    from_seed = vec2(corner.x == 0 ? -shape.x : shape.y,
                     corner.y == 0 ? min(bow, 0.0) - margin : max(bow, 0.0) + margin);
    vec2 page = place.xy + from_seed.x * way + from_seed.y * npr_quarter_turn(way);
    stroke_shape = shape;
    stroke_paint = texelFetch(paints, at, 0);
    stroke_way = vec3(way, size - 1.0);
    gl_Position = vec4(2.0 * page / page_size - 1.0, 0.0, 1.0);
}
