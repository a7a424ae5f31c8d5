// Packs a normal into two numbers, and the terminator offset into one byte.
#include "lib/layout.glsl"

vec2 pack_normal(vec3 n) { return n.xy / NPR_PACKING_DIVISOR(max, n.z, 1.0); }

vec3 unpack_normal(vec2 p) {
    float scale = 2.0 / (1.0 + dot(p, p));
    return vec3(p * scale, scale - 1.0);
}

// The terminator offset is how far a smooth surface stands above its flat triangle. Shadows are
// looked up from there, so that facets do not show in them. Its byte is most precise near zero.
float pack_terminator_offset(float offset) { return sqrt(max(offset, 0.0) / NPR_LONGEST_OFFSET); }
float unpack_terminator_offset(float code) { return code * code * NPR_LONGEST_OFFSET; }
