// Smooths a sensor's depth. The window is split into a near and a far layer; the pixel joins the
// one with more support, counting neighbours of its own colour most, and takes that layer's mean.
#include "lib/common.glsl"

uniform sampler2D source, guide;
uniform int stride;
uniform float depth_noise, pixel_pitch;
out vec4 result;

const int RADIUS = 2;  // of the window, in strides
// A layer's thickness, in units of the noise. It grows with the stride, as slopes add to it.
const float BASE_TOLERANCE = 1.6, TOLERANCE_PER_STRIDE = 0.7;
const float SLOPE_TOLERANCE = 0.5;  // the share of that allowed to the mean of opposite neighbours
const float MAJORITY = 1.4;         // how many times the support it takes to move a pixel's layer
const float LEAST_NOISE = 1.0;      // in pixel widths

float nearness(vec4 texel) { return texel.w > 0.0 ? 1.0 / texel.x : 0.0; }

// How much a neighbour's vote counts.
float vote_weight(ivec2 pixel, ivec2 offset) {
#if GUIDED
    const float LEAST_WEIGHT = 0.05;  // of a neighbour with quite another colour
    const float COLOR_SPREAD = 0.02;  // the squared difference at which the rest falls to 1 / e
    vec3 change = fetch(guide, pixel + offset).rgb - fetch(guide, pixel).rgb;
    return LEAST_WEIGHT + exp(-dot(change, change) / COLOR_SPREAD);
#else
    return 1.0;
#endif
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = fetch(source, pixel);
    float level = nearness(own);
    // However clean the depth, the bend of a smooth surface must not pass for a second layer.
    float noise = max(depth_noise, LEAST_NOISE * pixel_pitch * level);
    float tolerance = noise * (BASE_TOLERANCE + TOLERANCE_PER_STRIDE * float(stride));
    vec4 rival = own;  // the closest and most alike neighbour on the other layer
    float least_cost = 1e30;
    vec2 same = vec2(0.0);  // the sum of nearness on the pixel's own layer, and the count
    float support = 0.0, against = 0.0;
    for (int y = -RADIUS; y <= RADIUS; y++) {
        for (int x = -RADIUS; x <= RADIUS; x++) {
            ivec2 offset = ivec2(x, y) * stride;
            vec4 tap = fetch(source, pixel + offset);
            float weight = vote_weight(pixel, offset);
            // On a steep plane, opposite neighbours are far from the pixel but their mean is not.
            vec4 opposite = fetch(source, pixel - offset);
            float mean = 0.5 * (nearness(tap) + nearness(opposite));
            bool on_slope = min(tap.w, opposite.w) > 0.0 &&
                            abs(mean - level) <= SLOPE_TOLERANCE * tolerance;
            if (on_slope || abs(nearness(tap) - level) <= tolerance) {
                support += weight;
                same += vec2(on_slope ? mean : nearness(tap), 1.0);
            } else {
                against += weight;
                float cost = float(x * x + y * y) / weight;
                rival = cost < least_cost ? tap : rival;
                least_cost = min(least_cost, cost);
            }
        }
    }
    vec4 smoothed = own.w > 0.0 ? vec4(same.y / same.x, own.yzw) : own;
    result = against > MAJORITY * support ? rival : smoothed;
}
