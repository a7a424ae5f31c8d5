// Red is set where a line would belong to one of this plan's parts.
#include "lib/parts.glsl"

uniform sampler2D owners;
out vec4 result;

void main() { result = vec4(part_of(fetch(owners, ivec2(gl_FragCoord.xy)).r).is_own); }
