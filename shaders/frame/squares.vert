// Covers a region of the target with square points: see csrc/gl/region.h.
layout(location = 0) in vec3 square;

#if NPR_GATED
uniform sampler2D npr_gate;  // has a texel for each tile, which is clear if that need not be drawn
#endif

void main() {
    gl_Position = vec4(square.xy, 0.0, 1.0);
    gl_PointSize = square.z;
#if NPR_GATED
    // The square is at most two tiles a side, so this one tap takes in all of them.
    if (textureLod(npr_gate, 0.5 * square.xy + 0.5, 0.0).a == 0.0) gl_Position.x = 2.0;
#endif
}
