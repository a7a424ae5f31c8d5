// Six vertices cover one segment of a stroke.
#include "styles/lines/ends.glsl"

layout(location = 0) in vec4 start;       // page x, y, half-width, opacity
layout(location = 1) in vec4 end;
layout(location = 2) in vec4 neighbours;  // unit directions outward past each end; 0 at a cap
layout(location = 3) in vec3 stroke_color;

uniform vec2 page_size;

flat out vec4 a, b, onward;
flat out vec3 color;

void main() {
    const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1),
                                   vec2(-1, -1), vec2(1, 1), vec2(-1, 1));
    const float FRINGE = 0.75;  // pixels of room for antialiasing
    vec2 corner = CORNERS[gl_VertexID % 6], along = normalize(end.xy - start.xy + 1e-9);
    vec2 reach = max(start.z, end.z) * vec2(JOIN == MITRE_JOIN ? MITRE_LIMIT : 1.0, 1.0) + FRINGE;
    vec2 offset = mat2(along, -along.y, along.x) * (corner * reach);
    vec2 page = (corner.x < 0.0 ? start.xy : end.xy) + offset;
    color = stroke_color;
    a = start;
    b = end;
    onward = neighbours;
    gl_Position = vec4(2.0 * page / page_size - 1.0, 0.0, 1.0);
}
