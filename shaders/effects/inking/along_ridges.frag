// Smooths ridges lengthwise, as in Kang, Lee and Chui, "Coherent Line Drawing". That bridges
// gaps, and leaves little of what does not line up.
#include "effects/inking/ridges.glsl"

uniform float stride;  // in texels
out vec4 result;

// The mean of the ridges along one way from this texel, as far as they run that way too.
vec3 ahead(vec2 along) {
    const vec2 ASKEW_TO_ALIGNED = vec2(0.35, 0.75);  // squared cosines
    const vec3 WEIGHTS = vec3(0.38, 0.34, 0.28);
    vec3 sum = vec3(0.0), across = vec3(along.yx * along.yx, -2.0 * along.x * along.y);
#pragma unroll 3
    for (int i = 0; i < 3; i++) {
        vec3 there = ridge_at(float(i + 1) * stride * along);
        float aligned = dot(there, across) / (height_of(there) + 1e-6);
        sum += WEIGHTS[i] * ramp(ASKEW_TO_ALIGNED.x, ASKEW_TO_ALIGNED.y, aligned) * there;
    }
    return sum;
}

void main() {
    const float OWN_SHARE = 0.22, MOST_LOPSIDED = 1.4;
    vec3 own = ridge_at(vec2(0.0));
    vec2 along = along_flow(own);
    vec3 a = ahead(along), b = ahead(-along);
    // One side counts only as far as the other bears it out, or strong lines would grow hairs.
    vec2 heights = vec2(height_of(a), height_of(b));
    vec2 borne = min(MOST_LOPSIDED * max(heights.yx, height_of(own)) / (heights + 1e-6), 1.0);
    result = pack_ridge(mix(0.5 * (borne.x * a + borne.y * b), own, OWN_SHARE));
}
