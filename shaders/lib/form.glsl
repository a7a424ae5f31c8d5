// A normal and a rough depth in four bytes, for filters with many taps. The packed normal has
// twelve bits an axis. Depth counts in steps of two reference pixels and wraps round; 0 is nothing.
#include "lib/packing.glsl"

const float FORM_RANGE = 1.5;  // of the packed normal: a little past sideways

vec4 pack_form(vec2 packed_normal, float depth_code) {
    vec2 code = floor(clamp(packed_normal / (2.0 * FORM_RANGE) + 0.5, 0.0, 1.0) * 4094.0 + 0.5);
    vec2 high = floor(code / 16.0), low = code - 16.0 * high;
    return vec4(vec3(high, 16.0 * low.x + low.y) / 255.0, depth_code);
}

vec2 form_packed_normal(vec4 texel) {
    float low = floor(texel.z * (255.0 / 16.0) + 0.03);
    vec2 code = texel.xy * (255.0 * 16.0) + vec2(low, texel.z * 255.0 - 16.0 * low);
    return code * (2.0 * FORM_RANGE / 4094.0) - FORM_RANGE;
}

vec3 form_normal(vec4 texel) { return unpack_normal(form_packed_normal(texel)); }

// Whether `other` is there, and less than `limit` reference pixels away in depth.
bool form_joins(vec4 texel, vec4 other, float limit) {
    float apart = abs(texel.w - other.w);
    return other.w > 0.0 && min(apart, 1.0 - apart) < (limit + 2.0) / 510.0;
}
