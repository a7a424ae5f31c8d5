// The first half of a distance transform: the nearest seed in this pixel's row.
#include "lib/line_distance.glsl"

uniform sampler2D seeds;
out vec4 result;

void main() { result = nearest_seed(seeds, ivec2(gl_FragCoord.xy), ivec2(1, 0)); }
