// A panel's tone scale has five levels: paper at 0, three screens, and solid black at 4. Shade
// takes a surface one level darker, so it needs no screens of its own.
#include "lib/common.glsl"

const float BLACK_TONE_LEVEL = 4.0;

float grey_of_level(float level) {
    const vec4 DROPS = vec4(0.14, 0.18, 0.23, 0.45);  // from each level to the next
    vec4 passed = clamp(level - vec4(0, 1, 2, 3), 0.0, 1.0);
    return level >= BLACK_TONE_LEVEL ? 0.0 : 1.0 - dot(DROPS, passed);
}

// A step from 0 to 1 at `limit`. Where a whole face has one value, it would flip at once as the
// view or a colour changed a little, so within `ease` of the limit it takes a few steps between.
float eased_step(float limit, float value, float ease) {
    const float STEPS = 4.0;
    return floor(saturate((value - limit) / max(2.0 * ease, 1e-6) + 0.5) * STEPS + 0.5) / STEPS;
}
