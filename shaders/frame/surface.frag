// Fills the textures of lib/surface.glsl. csrc/raster does the same for software drivers.
#include "lib/common.glsl"
#include "lib/packing.glsl"
#include "lib/paint.glsl"
#include "lib/view.glsl"

uniform float far;

in vec4 position_and_offset;
in vec3 normal;
flat in float id;

layout(location = 0) out vec4 surface;
layout(location = 1) out float terminator_offset;
layout(location = 2) out vec4 albedo;

void main() {
    vec3 position = position_and_offset.xyz;
    float side = gl_FrontFacing ? 1.0 : -1.0;
    vec4 color = paint();
    albedo = vec4(to_srgb(color.rgb), 1.0) * (BLEND == 1 ? color.a : 1.0);
    vec3 unit_normal = normal * (side * inversesqrt(max(dot(normal, normal), 1e-20)));
    surface = vec4(-position.z, pack_normal(unit_normal), id);
    // The terminator offset is how far the corners' tangent planes lie above this point. Shadows
    // are looked up from there, so that the flat facets of a round shape do not shade it: Hanika,
    // "Hacking the Shadow Terminator".
    float height = position_and_offset.w - dot(position - local_to_view[3].xyz, normal);
    terminator_offset = pack_terminator_offset(side * height);
#if LINEAR_DEPTH
    gl_FragDepth = -position.z / far;
#endif
}
