// An edgel is a point on a line, near its pixel: (x offset, y offset, half-width, direction), in
// four bytes. A half-width of 0 is no edgel.
uniform float widest;  // the width of the widest line, in pixels

// A direction, either way round, as one number d in -1..1: the vector (d, 1 - |d|).
float pack_direction(vec2 v) { return (v.y < 0.0 ? -v.x : v.x) / (abs(v.x) + abs(v.y)); }

vec2 unpack_direction(float d) {
    vec2 v = vec2(d, 1.0 - abs(d));
    return v * inversesqrt(dot(v, v));
}

// These two are for an edgel whose third component is already in 0..1. The other components lie in
// -1..1, and the byte 127 stands for exactly 0.
vec4 pack_unit_edgel(vec4 edgel) { return vec4((edgel.xyw + 1.0) * (127.0 / 255.0), edgel.z).xywz; }

vec4 unpack_unit_edgel(vec4 texel) {
    return vec4(texel.xyw * (255.0 / 127.0) - 1.0, texel.z).xywz;
}

vec4 pack_edgel(vec4 edgel) { return pack_unit_edgel(edgel * vec4(1.0, 1.0, 2.0 / widest, 1.0)); }

vec4 unpack_edgel(vec4 texel) {
    return unpack_unit_edgel(texel) * vec4(1.0, 1.0, 0.5 * widest, 1.0);
}

// A fitted edgel stands for a short piece of line, long enough to meet the next.
const float HALF_PIECE = 0.6;  // in pixels

float distance_to_piece(vec4 edgel) {
    vec2 along = unpack_direction(edgel.w);
    return length(edgel.xy - along * clamp(dot(edgel.xy, along), -HALF_PIECE, HALF_PIECE));
}
