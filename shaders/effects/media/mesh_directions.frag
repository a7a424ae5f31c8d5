// The direction field of a mesh, from its smoothed principal directions. It holds the direction
// across strokes, in local space.
#include "lib/direction_field.glsl"
#include "lib/base_color.glsl"

uniform float far;

in mat3 tensor;
in float depth;
in vec3 place, normal;
out vec4 result;

void main() {
    // A large flat face would otherwise inherit the directions of its rim.
    float turning = length(fwidth(normal)) / (length(fwidth(place)) + 1e-12);
    const vec2 FLAT_TO_CURVED = vec2(0.05, 0.3);  // in radians for each radius of the object
    const float FALLBACK_WEIGHT = 0.05;
    float curved = smoothstep(FLAT_TO_CURVED.x, FLAT_TO_CURVED.y, turning);
    mat3 fallback = direction_tensor(normal, 0.0, normalize(normal));
    result = pack_stroke_direction(tensor * curved + FALLBACK_WEIGHT * fallback);
#if CUTOUT
    base_color();  // last, as derivatives are undefined after its discard
#endif
#if LINEAR_DEPTH
    gl_FragDepth = depth / far;
#endif
}
