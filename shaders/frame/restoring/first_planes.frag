// Each pixel's plane from its nearest neighbours, for refit_planes.frag to improve.
#include "lib/planes.glsl"

uniform sampler2D tolerances;
out vec4 result;

void main() {
    const float ROUNDING_BEND = 2.0;  // the largest second difference that rounding makes, in steps
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    if (here.id == 0.0) discard;
    vec2 slopes = slopes_at(pixel, here, ROUNDING_BEND * fetch(tolerances, pixel).r);
    result = vec4(planar_depth(here.depth), slopes, here.id);
}
