// Gives image-space lines the colour of the object in front, premultiplied.
#include "lib/surface.glsl"
#include "outline/widths.glsl"

uniform sampler2D cover;
out vec4 result;

void main() {
    vec3 line = fetch(cover, ivec2(gl_FragCoord.xy)).rgb;
    if (line.r == 0.0) discard;
    ivec2 seed = centre_sample(ivec2(gl_FragCoord.xy) + ivec2(line.gb * 255.0 + 0.5) - 128);
    Surface front = surface_sample(seed);
    for (int i = 0; OWN_OUTLINES == 1 && i < 4; i++) {
        Surface s = surface_sample(seed + 2 * ivec2(i % 2, i / 2) - 1);
        if (s.id > 0.0 && (front.id == 0.0 || s.depth < front.depth)) front = s;
    }
    result = vec4(color_for(front.id), 1.0) * line.r;
}
