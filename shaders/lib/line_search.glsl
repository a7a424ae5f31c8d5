// The two halves of a distance transform look this far for seeds.
#include "lib/common.glsl"
#include "lib/seed.glsl"

uniform sampler2D seeds;

#if REACH
const int reach = REACH;
#else
uniform int reach;
#endif

// The seed at `at`, or the nearest one on the page, as seen from `pixel`.
vec4 seed_from(ivec2 pixel, ivec2 at) {
    at = clamp(at, ivec2(0), textureSize(seeds, 0) - 1);
    return unpack_seed(texelFetch(seeds, at, 0)) + vec4(at - pixel, 0.0, 0.0);
}
