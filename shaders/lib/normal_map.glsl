// Normal maps, as csrc/raster/normal_map.h applies them. Each face takes its tangents from its own
// texture coordinates.
#include "lib/layout.glsl"
#include "lib/base_color.glsl"

uniform sampler2D normal_map;
uniform vec3 normal_matrix[2];
uniform float normal_strength;

vec3 unit_or_zero(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-37)); }

vec3 with_normal_map(vec3 position, vec3 normal) {
    const float COARSER = log2(NPR_NORMAL_MAP_SPACING / 0.5);  // than colour
    vec2 own = mapped_uv(normal_matrix), dx = dFdx(own), dy = dFdy(own);
    vec3 texel = texture(normal_map, vec2(own.x, 1.0 - own.y), detail_bias + COARSER).xyz;
    vec3 tilt = (texel * 255.0 - 128.0) / 127.0;
    float turn = dx.x * dy.y < dy.x * dx.y ? -1.0 : 1.0;
    vec3 u = unit_or_zero(dFdx(position) * dy.y - dFdy(position) * dx.y) * turn;
    vec3 v = unit_or_zero(dFdy(position) * dx.x - dFdx(position) * dy.x) * turn;
    u = unit_or_zero(u - normal * dot(normal, u));
    v = unit_or_zero(v - normal * dot(normal, v) - u * dot(u, v));
    vec3 sideways = (u * tilt.x + v * tilt.y) * normal_strength;
    return normalize(sideways + normal * max(tilt.z, NPR_LEAST_MAPPED_Z));
}
