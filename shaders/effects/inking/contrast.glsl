// How much two colours differ, for the lines between them.
#include "lib/common.glsl"

// A change of grey counts once, and one of hue a little less.
float contrast(vec3 change) {
    const float HUE_GAIN = 0.6;
    float grey = luminance(change);
    return length(vec4(grey, HUE_GAIN * (change - grey)));
}
