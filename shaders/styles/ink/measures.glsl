// What the ink is looked up by: (n.v, the feature, hollowness, 1). 0 is ink, in the first two.
#include "lib/common.glsl"
#include "lib/view.glsl"

uniform float brush_width;  // in pixels

// n.v alone would blacken any flat face seen at a slant. Distance from the contour, which is
// (n.v)^2 / 2k on a curved surface, holds it back.
float near_contour(float facing, float bend_in_a_pixel) {
    float distance = facing * facing / max(2.0 * bend_in_a_pixel, 1e-6);
    return max(abs(facing), 0.3 * distance / (2.2 * brush_width + 1e-3));
}
