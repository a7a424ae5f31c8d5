// The first two of the three Sobel phases. It writes what edges of depth leave of the picture,
// what edges of the normals leave of that, and the picture so far.
#include "styles/comic/sobel.glsl"
#include "lib/surface.glsl"

uniform sampler2D value;
uniform vec3 phases;
out vec4 result;

const float DEPTH_GAIN = 10.0;  // a step of a tenth of the scene's radius is black

void main() {
    vec3 depths[9], normals[9];
    for (int i = 0; i < 9; i++) {
        Surface s = surface_at(clamp(neighbour(i), ivec2(0), ivec2(page_size) - 1));
        depths[i] = vec3(DEPTH_GAIN * s.depth, 0.0, 0.0);
        normals[i] = s.id > 0.0 ? s.normal : vec3(0.0);
    }
    float after_depth = 1.0 - phases.x * sobel(depths);
    float after_normal = after_depth * (1.0 - phases.y * sobel(normals));
    vec4 flat_grey = fetch(value, neighbour(4));
    float so_far = after_normal * mix(1.0, flat_grey.r, flat_grey.a);
    result = vec4(after_depth, after_normal, so_far, 0.0);
}
