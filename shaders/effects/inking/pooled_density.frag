// The lines through each square of four cells. A lone line then counts the same wherever it lies.
#include "effects/inking/crowds.glsl"

out vec4 result;

void main() {
    vec2 corner = (gl_FragCoord.xy + 0.5) / vec2(textureSize(line_counts, 0));
    result = vec4(2.0 * length(textureLod(line_counts, corner, 0.0).rg));
}
