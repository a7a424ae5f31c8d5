// What the two passes of a distance transform share. Each looks `reach` pixels away for edgels.
#include "lib/common.glsl"
#include "lib/edgel.glsl"

uniform sampler2D edgels;

#if REACH
const int reach = REACH;
#else
uniform int reach;
#endif

// The edgel at `at`, or the nearest one on the page, as seen from `pixel`.
vec4 edgel_from(ivec2 pixel, ivec2 at) {
    at = clamp(at, ivec2(0), textureSize(edgels, 0) - 1);
    return unpack_edgel(texelFetch(edgels, at, 0)) + vec4(at - pixel, 0.0, 0.0);
}
