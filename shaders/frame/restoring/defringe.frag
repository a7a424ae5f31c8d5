// A renderer antialiases its images but not its depth, so a pixel at the rim of an object is mixed
// with what lies beyond. It takes the value of the pixel further in. With NORMALS, the image is the
// surface itself, and only the normal is replaced.
#include "lib/planes.glsl"

uniform sampler2D image;
out vec4 result;

const float LEAST_GAP = 6.0;  // between two surfaces, in pixel widths
const float SUDDEN = 3.0;     // and this many times the change on the pixel's other side

// Whether there is a discontinuity between `here` and `next`.
bool ends_at(Surface before, Surface here, Surface next) {
    if (next.id != here.id) return true;
    float change = abs(planar_depth(next.depth) - planar_depth(here.depth));
    float slope = abs(planar_depth(here.depth) - planar_depth(before.depth));
    float gap = LEAST_GAP * pixel_pitch / (ORTHOGRAPHIC == 1 ? 1.0 : here.depth);
    return before.id == here.id && change > max(gap, SUDDEN * slope) && slope > 0.0;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), inward = ivec2(0);
    Surface here = surface_at(pixel);
    result = fetch(image, pixel);
    if (here.id == 0.0) return;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        // The two axes come first, and then the two diagonals.
        ivec2 way = i == 0 ? ivec2(1, 0) : i == 1 ? ivec2(0, 1) : ivec2(2 * i - 5, 1);
        Surface before = surface_at(pixel - way), after = surface_at(pixel + way);
        inward += way * (int(ends_at(after, here, before)) - int(ends_at(before, here, after)));
    }
    inward = sign(inward);
    if (surface_at(pixel + inward).id != here.id) return;
    vec4 inner = fetch(image, pixel + inward);
    result = NORMALS == 1 ? vec4(result.x, inner.yz, result.w) : inner;
}
