// Gives traced lines the colour of the object in front, premultiplied.
#include "lib/lines.glsl"

uniform vec3 line_color;
out vec4 result;

void main() {
    float cover = line_at(ivec2(gl_FragCoord.xy)).cover;
    result = vec4(line_color_at(gl_FragCoord.xy, line_color), 1.0) * cover;
}
