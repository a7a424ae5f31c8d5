// A unit normal as two numbers, by stereographic projection from straight behind.
vec2 pack_normal(vec3 n) { return n.xy / max(1.0 + n.z, 1e-3); }

vec3 unpack_normal(vec2 p) {
    float scale = 2.0 / (1.0 + dot(p, p));
    return vec3(p * scale, scale - 1.0);
}

// A small length in one byte, with most precision near zero.
const float LONGEST_LIFT = 0.25;
float pack_lift(float lift) { return sqrt(max(lift, 0.0) / LONGEST_LIFT); }
float unpack_lift(float code) { return code * code * LONGEST_LIFT; }
