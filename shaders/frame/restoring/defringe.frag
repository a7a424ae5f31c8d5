// An image without its fringes. With NORMALS, the image is the surface itself, and only the normal
// is replaced.
#include "frame/restoring/fringes.glsl"

uniform sampler2D image;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = fetch(image, pixel), inner = fetch(image, past_fringe(pixel, surface_at(pixel)));
    result = NORMALS == 1 ? vec4(own.x, inner.yz, own.w) : inner;
}
