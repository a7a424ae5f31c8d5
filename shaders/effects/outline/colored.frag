// Gives image-space lines the colour of the object in front, premultiplied.
#include "lib/surface.glsl"
#include "effects/edges/line_offset.glsl"
#include "effects/outline/widths.glsl"

uniform sampler2D cover;
out vec4 result;

void main() {
    vec3 line = fetch(cover, ivec2(gl_FragCoord.xy)).rgb;
    if (line.r == 0.0) discard;
    Surface front = front_surface(ivec2(gl_FragCoord.xy) + offset_to_edgel(line));
    result = vec4(color_for(front.id), 1.0) * line.r;
}
