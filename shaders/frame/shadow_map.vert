// Places a mesh in a shadow map, and gives its depth from the light.
#include "lib/attributes.glsl"

uniform mat4 local_to_map;
uniform vec4 depth_plane;

out float depth;

void main() {
    vec4 position = vec4(position_and_id.xyz, 1.0);
    depth = dot(depth_plane, position);
    pass_paint_on();
    gl_Position = local_to_map * position;
#if PERSPECTIVE_MAP
    const float NEAR_DISTANCE = 1e-4;  // clips just in front of the light, and nowhere else
    gl_Position.z = gl_Position.w - 2.0 * NEAR_DISTANCE;
#endif
}
