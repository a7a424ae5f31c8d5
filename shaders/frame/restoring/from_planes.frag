// The surface, with the depth of refit_planes.frag's planes, and with their normals unless it has
// its own.
#include "lib/planes.glsl"

uniform sampler2D planes, tolerances;
out vec4 result;

// Far away, a small change of planar depth is a large one of depth. Beyond this it is refused.
const float MOST_DEPTH_RATIO = 2.0;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = npr_nearest(surface_texture, pixel);
    if (result.w == 0.0) discard;
    vec4 plane = fetch(planes, pixel);
    float given = planar_depth(result.x), tolerance = fetch(tolerances, pixel).r;
    float depth = depth_from_planar(clamp(plane.x, given - tolerance, given + tolerance));
    bool plausible = depth > result.x / MOST_DEPTH_RATIO && depth < MOST_DEPTH_RATIO * result.x;
    result.x = plausible ? depth : result.x;
    if (OWN_NORMALS == 0) result.yz = pack_normal(plane_normal(result.x, plane.yz));
}
