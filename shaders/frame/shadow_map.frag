#include "lib/paint.glsl"

in float depth;

void main() {
#if CUTOUT
    paint();
#endif
#if PERSPECTIVE_MAP
    gl_FragDepth = depth;
#endif
}
