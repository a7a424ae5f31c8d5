// The same measures from an image: its dark edges, and its darkest tones.
#include "lib/cover.glsl"

uniform sampler2D marks, photo;
uniform vec3 levels;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float level = ramp(levels.x, levels.z + 1e-3, luminance(on_page(photo, vec2(pixel) + 0.5).rgb));
    result = vec4(0.16 + 2.0 * level, 1.0 - 1.3 * textureLod(marks, gl_FragCoord.xy / page_size, 0.0).r, 0.5, 1.0) * step(0.5, cover_at(pixel));
}
