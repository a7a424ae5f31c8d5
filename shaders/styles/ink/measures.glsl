// What the ink is looked up by: (n.v, the feature, hollowness, 1). 0 is ink, in the first two.
#include "lib/common.glsl"
#include "lib/view.glsl"

// The values of FEATURE: the derivative of radial curvature, and then four curvatures.
#define RADIAL_FEATURE 0
#define MEAN_FEATURE 1
#define GAUSSIAN_FEATURE 2
#define MAXIMUM_FEATURE 3
#define MINIMUM_FEATURE 4

uniform float brush_width;  // in pixels

// n.v alone would blacken any flat face seen at a slant. Distance from the contour, which is
// (n.v)^2 / 2k on a curved surface, holds it back.
float near_contour(float facing, float bend_in_a_pixel) {
    const float RIM_FACING = 0.3, RIM_IN_BRUSHES = 2.2;  // This far in counts as at least this n.v.
    const float FLAT_BEND = 1e-9;
    if (abs(bend_in_a_pixel) < FLAT_BEND) return 1.0;
    float distance = facing * facing / max(2.0 * bend_in_a_pixel, 1e-6);
    return max(abs(facing), RIM_FACING * distance / (RIM_IN_BRUSHES * brush_width + 1e-3));
}

float chosen_feature(float radial, float mean, float gaussian, float maximum, float minimum) {
    return FEATURE == RADIAL_FEATURE   ? radial
         : FEATURE == MEAN_FEATURE     ? mean
         : FEATURE == GAUSSIAN_FEATURE ? gaussian
         : FEATURE == MAXIMUM_FEATURE  ? maximum
                                       : minimum;
}
