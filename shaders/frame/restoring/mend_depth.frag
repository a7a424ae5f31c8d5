// Smooths a sensor's depth. The window is split into a near and a far layer; the pixel joins the
// one with more support, counting neighbours of its own colour most, and takes that layer's mean.
#include "lib/common.glsl"

uniform sampler2D source, guide;
uniform int stride;
uniform float depth_noise;
out vec4 result;

const int RADIUS = 2;

float nearness(vec4 texel) { return texel.w > 0.0 ? 1.0 / texel.x : 0.0; }

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = fetch(source, pixel), rival = own;
    float level = nearness(own), tolerance = depth_noise * (1.6 + 0.7 * float(stride)), least = 1e30;
    vec2 same = vec2(0.0);
    float support = 0.0, against = 0.0;
    for (int y = -RADIUS; y <= RADIUS; y++) {
        for (int x = -RADIUS; x <= RADIUS; x++) {
            ivec2 offset = ivec2(x, y) * stride;
            vec4 tap = fetch(source, pixel + offset);
            float weight = 1.0;
#if GUIDED
            vec3 change = fetch(guide, pixel + offset).rgb - fetch(guide, pixel).rgb;
            weight = 0.05 + exp(-dot(change, change) / 0.02);
#endif
            // On a steep plane, opposite neighbours are far from the pixel but their mean is not.
            vec4 opposite = fetch(source, pixel - offset);
            float mean = 0.5 * (nearness(tap) + nearness(opposite));
            bool on_slope = min(tap.w, opposite.w) > 0.0 && abs(mean - level) <= 0.5 * tolerance;
            if (on_slope || abs(nearness(tap) - level) <= tolerance) {
                support += weight;
                same += vec2(on_slope ? mean : nearness(tap), 1.0);
            } else {
                against += weight;
                float cost = float(x * x + y * y) / weight;
                rival = cost < least ? tap : rival;
                least = min(least, cost);
            }
        }
    }
    result = against > 1.4 * support ? rival : own.w > 0.0 ? vec4(same.y / same.x, own.yzw) : own;
}
