// An edgel is a point on a line, near its texel, with the line's direction and weight. It is stored
// in four bytes for csrc/trace/edgels.c to chain. A weight of 0 is no edgel.

// `offset` is from the texel's centre, and `across` is a direction across the line, either way.
vec4 pack_edgel(vec2 offset, vec2 across, float weight) {
    // The direction is one number d, which stands for the vector (d, 1 - |d|).
    float direction = (across.y < 0.0 ? -across.x : across.x) / (abs(across.x) + abs(across.y));
    return vec4((vec3(offset, direction) + 1.0) * (127.0 / 255.0), weight).xywz;  // 127 is 0
}

struct Edgel {
    vec2 offset, across;  // the second is not of unit length
    float weight;
};

Edgel unpack_edgel(vec4 texel) {
    vec3 values = texel.xyw * (255.0 / 127.0) - 1.0;
    return Edgel(values.xy, vec2(values.z, 1.0 - abs(values.z)), texel.z);
}

// Where a parabola through three evenly spaced samples peaks, in steps from the middle one.
float peak_between(float before, float middle, float after) {
    const float NO_PEAK = 1e3;
    float curve = 2.0 * middle - before - after;
    return curve > 0.0 ? 0.5 * (after - before) / curve : NO_PEAK;
}
