// A seed is a point on a line, near its pixel: (x offset, y offset, half-width, direction), in
// four bytes. The direction d stands for the vector (d, 1 - |d|). A half-width of 0 is no seed.
uniform float widest;  // line, in pixels

vec4 pack_seed(vec4 seed) {
    return vec4(seed.xyw * (127.0 / 255.0) + 127.0 / 255.0, 2.0 * seed.z / widest).xywz;
}

vec4 unpack_seed(vec4 texel) {
    return vec4(texel.xyw * (255.0 / 127.0) - 1.0, 0.5 * texel.z * widest).xywz;
}

// A fitted seed stands for a short piece of line, long enough to meet the next.
const float HALF_PIECE = 0.6;

float distance_to_piece(vec4 seed) {
    vec2 along = vec2(seed.w, 1.0 - abs(seed.w));
    along *= inversesqrt(dot(along, along));
    return length(seed.xy - along * clamp(dot(seed.xy, along), -HALF_PIECE, HALF_PIECE));
}
