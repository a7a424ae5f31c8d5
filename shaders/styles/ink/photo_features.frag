// The measures of styles/ink/measures.glsl from an image. Its darkest tones stand for the contour,
// and its dark edges for the feature.
#include "lib/cover.glsl"

uniform sampler2D marks, photo;
uniform vec3 levels;
out vec4 result;

void main() {
    const float BLACK_FACING = 0.16, FACING_GAIN = 2.0, EDGE_GAIN = 1.3, FLAT_HOLLOWNESS = 0.5;
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float level = ramp(levels.x, levels.z + 1e-3, luminance(on_page(photo, vec2(pixel) + 0.5).rgb));
    float edge = on_page(marks, gl_FragCoord.xy).r;
    result = vec4(BLACK_FACING + FACING_GAIN * level, 1.0 - EDGE_GAIN * edge, FLAT_HOLLOWNESS, 1.0);
    result *= step(0.5, cover_at(pixel));
}
