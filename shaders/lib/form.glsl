// A normal and a rough depth in four bytes, for filters with many taps. The packed normal has
// twelve bits an axis. Depth counts in steps of two reference pixels and wraps round; 0 is nothing.
#include "lib/packing.glsl"
#include "lib/view.glsl"

uniform sampler2D form;
uniform int form_cell;  // pixels to a texel's side

const float FORM_RANGE = 1.5;  // of the packed normal: a little past sideways

float form_depth_code(float depth) {
    float steps = (ORTHOGRAPHIC == 1 ? depth : log(depth)) / (2.0 * pixel_pitch * unit);
    return (1.0 + mod(floor(steps), 255.0)) / 255.0;
}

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

// 1 for normals within about 22 degrees, falling to 0 at 40. `own` and `change` are packed.
float normals_agree(vec2 own, vec2 change) {
    float stretch = 1.0 + dot(own, own);
    return clamp(1.43 - dot(change, change) * (11.4 / (stretch * stretch)), 0.0, 1.0);
}

// Whether a texel that is `texels` away is there, and on the same surface by its depth.
bool form_joins(float own_code, float other_code, float texels) {
    float apart = abs(own_code - other_code), steepest = 3.5 * float(form_cell) / unit;
    return other_code > 0.0 && min(apart, 1.0 - apart) < (steepest * texels + 2.0) / 510.0;
}
