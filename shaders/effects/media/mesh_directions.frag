// The direction across strokes, in local space, from smoothed principal directions.
#include "lib/direction_field.glsl"
#include "lib/paint.glsl"

uniform float far;

in mat3 tensor;
in float depth;
in vec3 place, normal;
out vec4 result;

void main() {
#if CUTOUT
    paint();
#endif
    // A large flat face would otherwise inherit the directions of its rim.
    float turning = length(fwidth(normal)) / (length(fwidth(place)) + 1e-12);
    result = pack_stroke_direction(tensor * smoothstep(0.05, 0.3, turning) + 0.05 * direction_tensor(normal, 0.0, normalize(normal)));
#if LINEAR_DEPTH
    gl_FragDepth = depth / far;
#endif
}
