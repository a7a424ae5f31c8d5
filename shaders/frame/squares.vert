// Covers a region of the target with square points: see csrc/gl/region.h.
layout(location = 0) in vec3 square;

void main() {
    gl_Position = vec4(square.xy, 0.0, 1.0);
    gl_PointSize = square.z;
}
