#include "ink/measures.glsl"
#include "lib/paint.glsl"

uniform vec2 feature_range;  // the values that give bare paper and full ink
uniform float usual_curvature, far;

in vec4 measures;
in float depth;
out vec4 result;

void main() {
#if CUTOUT
    paint();
#endif
    vec4 seen = measures * (gl_FrontFacing ? vec4(1.0) : vec4(FEATURE == 2 ? 1.0 : -1.0, -1.0, -1.0, -1.0));
    result = vec4(near_contour(seen.y, seen.z * pixel_width(depth)), 1.0 - ramp(feature_range.x, feature_range.y, seen.x),
                  0.5 - 0.25 * seen.w / usual_curvature, 1.0);
#if LINEAR_DEPTH
    gl_FragDepth = depth / far;
#endif
}
