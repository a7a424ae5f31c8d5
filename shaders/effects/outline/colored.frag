// Gives image-space lines the colour of the object in front, premultiplied.
#include "lib/surface.glsl"
#include "effects/outline/widths.glsl"

uniform sampler2D cover;
out vec4 result;

void main() {
    vec3 line = fetch(cover, ivec2(gl_FragCoord.xy)).rgb;
    if (line.r == 0.0) discard;
    Surface front = front_surface(ivec2(gl_FragCoord.xy) + ivec2(line.gb * 255.0 + 0.5) - 128);
    result = vec4(color_for(front.id), 1.0) * line.r;
}
