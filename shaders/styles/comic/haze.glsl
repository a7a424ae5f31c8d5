// The distance is drawn in lighter screens, and the far distance in lines alone.
#include "styles/comic/steering.glsl"
#include "styles/comic/tone_scale.glsl"
#include "lib/focus.glsl"

float through_haze(float value, float depth) {
    const float CLEAR_AIR = 0.3, HAZE_LIGHTENING = 0.7;
    const float STEPS_A_LEVEL = 4.0;  // The lightest screen fades in steps, as a graded tone does.
    float thickness = ramp(CLEAR_AIR, 1.0, haze(depth));
    if (BANDED == 0) return mix(value, 1.0, HAZE_LIGHTENING * thickness);
    if (thickness == 0.0) return value;
    vec4 between = vec4(grey_of_level(0.5), grey_of_level(1.5), grey_of_level(2.5), SOLID_GREY);
    float level = dot(step(vec4(value), between), vec4(1.0));
    float far = clamp(level - 2.0, 0.0, 1.0), steps = level > 1.0 ? 1.0 : STEPS_A_LEVEL;
    return grey_of_level(floor(mix(level, far, thickness) * steps + 0.5) / steps);
}
