// The mean normal of each cell of pixels, leaving out what is not like its first pixel.
#include "lib/coarse_normals.glsl"
#include "lib/surface.glsl"

out vec4 result;

// The surface in the middle of one quarter of this cell.
vec4 quarter(int x, int y) {
    int inset = coarse_cell / 4, stride = coarse_cell - 1 - inset * 2;
    ivec2 pixel = ivec2(gl_FragCoord.xy) * coarse_cell + inset + ivec2(x, y) * stride;
    return npr_surface_texel(pixel);
}

void main() {
    vec4 first = quarter(0, 0);
    if (first.w == 0.0) discard;
    const float STEEPEST = 4.0;  // the tangent of the slant up to which a surface counts as one
    float step_limit = STEEPEST * float(coarse_cell) * pixel_width(first.x);
    vec3 sum = vec3(0.0, 0.0, 1.0);
#pragma unroll 3
    for (int i = 1; i < 4; i++) {
        vec4 other = quarter(i % 2, i / 2);
        vec2 change = other.yz - first.yz;
        bool joined = other.w > 0.0 && abs(other.x - first.x) < step_limit;
        float share = CREASES_ARE_FOLDS ? 1.0 : normals_agree(first.yz, change);
        sum += vec3(change, 1.0) * (joined ? share : 0.0);
    }
    result = pack_coarse(first.yz + sum.xy / sum.z, coarse_depth_code(first.x));
}
