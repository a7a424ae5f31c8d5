// A triangle draws only its own half of each line; the outline makes up the missing halves.
#include "lib/objects.glsl"
#include "lib/surface.glsl"

uniform sampler2D front, behind, outline;
uniform vec3 line_color;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float cover = max(fetch(front, pixel).a, fetch(behind, pixel).a);
    vec4 outer = fetch(outline, pixel);
    vec3 color = outline_color(npr_surface_texel(pixel).w, line_color);
    result = outer.a > cover ? outer : vec4(color, 1.0) * cover;
}
