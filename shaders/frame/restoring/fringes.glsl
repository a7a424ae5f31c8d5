// A renderer antialiases its images but not its depth, so a pixel at the rim of an object is mixed
// with what lies beyond.
#include "lib/surface.glsl"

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

// The pixel further in whose value a pixel at the rim should take. Any other pixel is its own.
ivec2 past_fringe(ivec2 pixel, Surface here) {
    ivec2 inward = ivec2(0);
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        // The two axes come first, and then the two diagonals.
        ivec2 way = i == 0 ? ivec2(1, 0) : i == 1 ? ivec2(0, 1) : ivec2(2 * i - 5, 1);
        Surface before = surface_at(pixel - way), after = surface_at(pixel + way);
        inward += way * (int(ends_at(after, here, before)) - int(ends_at(before, here, after)));
    }
    inward = sign(inward);
    return here.id > 0.0 && surface_at(pixel + inward).id == here.id ? pixel + inward : pixel;
}
