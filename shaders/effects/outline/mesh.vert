// Outlines from geometry. METHOD: 0 back-face lines, 1 z-bias, 2 fattened triangles, 3 shell, 4 fins.
#include "lib/view.glsl"
#include "effects/outline/widths.glsl"

layout(location = 0) in vec4 position_and_id;
layout(location = 1) in vec3 swelling;  // moves the faces round a welded vertex out by one unit

out vec4 corner;  // view position, id

void main() {
    vec3 position = (local_to_view * vec4(position_and_id.xyz, 1.0)).xyz;
#if METHOD == 3
    position += mat3(local_to_view) * swelling * width_for(position_and_id.w) * pixel_width(max(-position.z, 0.0));
#endif
    corner = vec4(position, position_and_id.w);
}
