// For a fast frame: draws the lines of a field.
#include "effects/inking/field.glsl"
#include "effects/inking/kept.glsl"
#include "effects/inking/line_texel.glsl"

uniform sampler2D field;
uniform float cell;  // pixels to a texel's side
uniform float widest;
out vec4 result;

void main() {
    const vec2 NOISE_TO_LINE = vec2(0.1, 0.35);  // weights
    const vec2 STILL_TO_CLOSING = vec2(0.08, 0.3);
    vec4 texel = textureLod(field, gl_FragCoord.xy / cell / vec2(textureSize(field, 0)), 0.0);
    vec2 way = cell * field_way(texel);
    float weight = texel.z * ramp(NOISE_TO_LINE.x, NOISE_TO_LINE.y, texel.z);
    // Across a line, the way to it shrinks by a pixel in each. In a round dimple every point seems
    // to be on a line, and that would be a blot.
    weight *= ramp(STILL_TO_CLOSING.x, STILL_TO_CLOSING.y, -dFdx(way.x) - dFdy(way.y));
    float half_width = 0.5 * widest * weight * is_kept(gl_FragCoord.xy + way);
    result = where_covered(line_texel(way, length(way), half_width));
}
