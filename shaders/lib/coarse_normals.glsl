// A coarse normal is a normal and a rough depth in four bytes, for filters with many taps. The
// packed normal has twelve bits an axis: the high eight of each in red and green, and the low four
// of both in blue. Alpha counts depth in steps and wraps round; 0 is nothing.
#include "lib/packing.glsl"
#include "lib/view.glsl"

uniform sampler2D coarse_normals;
uniform int coarse_cell;  // pixels to a texel's side

const float COARSE_RANGE = 1.5;        // of the packed normal: a little past sideways
const float COARSE_TOP_CODE = 4094.0;  // is even, so that 0 has a code of its own
const float COARSE_DEPTH_STEP = 2.0;   // in reference pixels

// On a scan, a fast frame leaves its hollow creases to the folds: see lib/discontinuities.glsl.
#define CREASES_ARE_FOLDS (NPR_FAST == 1 && NPR_SCANS == 1)

float coarse_depth_code(float depth) {
    float step_size = COARSE_DEPTH_STEP * pixel_pitch * unit;
    float steps = (ORTHOGRAPHIC == 1 ? depth : log(depth)) / step_size;
    return (1.0 + mod(floor(steps), 255.0)) / 255.0;
}

vec4 pack_coarse(vec2 packed_normal, float depth_code) {
    vec2 share = clamp(packed_normal / (2.0 * COARSE_RANGE) + 0.5, 0.0, 1.0);
    vec2 code = floor(share * COARSE_TOP_CODE + 0.5);
    vec2 high = floor(code / 16.0), low = code - 16.0 * high;
    return vec4(vec3(high, 16.0 * low.x + low.y) / 255.0, depth_code);
}

vec2 coarse_packed_normal(vec4 texel) {
    const float ROUNDING_GUARD = 0.03;  // about half of 1 / 16, so that floor cannot fall short
    float low_x = floor(texel.z * (255.0 / 16.0) + ROUNDING_GUARD);
    vec2 code = texel.xy * (255.0 * 16.0) + vec2(low_x, texel.z * 255.0 - 16.0 * low_x);
    return code * (2.0 * COARSE_RANGE / COARSE_TOP_CODE) - COARSE_RANGE;
}

// 1 for normals within about 22 degrees, falling to 0 at 40. `own` and `change` are packed.
float normals_agree(vec2 own, vec2 change) {
    const float PEAK = 1.43, FALLOFF = 11.4;  // of a parabola in half the angle between them
    float stretch = 1.0 + dot(own, own);      // how much the packing magnifies angles here
    return clamp(PEAK - dot(change, change) * (FALLOFF / (stretch * stretch)), 0.0, 1.0);
}

// Whether a texel that is `texels` away is there, and on the same surface by its depth.
bool coarse_joins(float own_code, float other_code, float texels) {
    const float STEEPEST_SLOPE = 3.5;                  // of depth, on one surface
    const float WRAP_DEPTH = 255.0 * COARSE_DEPTH_STEP;  // after which the codes repeat
    float apart = abs(own_code - other_code), steepest = STEEPEST_SLOPE * float(coarse_cell) / unit;
    float allowed = (steepest * texels + COARSE_DEPTH_STEP) / WRAP_DEPTH;  // one step is rounding
    return other_code > 0.0 && min(apart, 1.0 - apart) < allowed;
}
