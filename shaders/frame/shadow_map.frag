// Writes a shadow map's depth, except where a material is cut out.
#include "lib/base_color.glsl"

in float depth;

void main() {
#if CUTOUT
    base_color();  // for its discard alone
#endif
#if PERSPECTIVE_MAP
    gl_FragDepth = depth;
#endif
}
