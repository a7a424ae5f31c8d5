// Fills the textures of lib/surface.glsl. csrc/raster does the same for software drivers.
#include "lib/common.glsl"
#include "lib/packing.glsl"
#include "lib/base_color.glsl"
#include "lib/normal_map.glsl"
#include "lib/view.glsl"

uniform float far, per_side;  // the second is the samples to a pixel's side
uniform vec3 emission_factor, emission_matrix[2];
uniform sampler2D emission_map;

in vec4 position_and_offset;
in vec3 normal;
flat in float id;

layout(location = 0) out vec4 surface;
layout(location = 1) out float terminator_offset;
layout(location = 2) out vec4 albedo;
layout(location = 3) out vec4 emission;

vec3 emitted() {
#if EMISSION_MAP
    vec2 own = mapped_uv(emission_matrix);
    return emission_factor * texture(emission_map, vec2(own.x, 1.0 - own.y), color_bias()).rgb;
#else
    return emission_factor;
#endif
}

#if WIRES
uniform sampler2D exact_surface;
flat in vec2 aside;
flat in float is_strip;
noperspective in vec2 on_wire;

// Whether the face falls between the pixels on its two sides, as in csrc/raster/wires.c.
bool is_missed(float depth, vec3 facing) {
    const float NOTHING_BEHIND = 1e9;
    vec2 behind;  // in pixel widths
    bool is_unlike = true;
    for (int side = 0; side < 2; side++) {
        vec4 other = fetch(exact_surface, ivec2(on_wire + (float(side) - 0.5) * aside));
        behind[side] = other.w > 0.0 ? (other.x - depth) / pixel_width(depth) : NOTHING_BEHIND;
        float cosine = dot(facing, unpack_normal(other.yz));
        is_unlike = is_unlike && (other.w != id || cosine < NPR_LIKE_STRIP);
    }
    bool faces_lower = (behind.y - behind.x) * dot(facing.xy, vec2(aside.x, -aside.y)) > 0.0;
    float shown = faces_lower ? max(behind.x, behind.y) : min(behind.x, behind.y);
    return min(behind.x, behind.y) > NPR_STRIP_DEPTH ||
           (is_strip > 0.0 && abs(behind.x - behind.y) < NPR_STRIP_DEPTH &&
            shown > -NPR_SUNKEN_STRIP && is_unlike);
}
#endif

// The normal and depth at this sample. Corners are rounded, so what is interpolated belongs to a
// point a little aside, and on a floor that is seen edge on, its depth is far from the right one.
vec4 at_sample(vec3 position) {
    const float MOST_TURN = 0.1;  // A sliver's slopes cannot be trusted further than this.
    vec2 miss = gl_FragCoord.xy - 0.5 * (per_side - 1.0) - per_side * page_position(position);
    vec4 given = vec4(normal, planar_depth(-position.z));
    vec4 change = dFdx(given) * miss.x + dFdy(given) * miss.y;
    float depth = planar_depth(given.w + change.w);
    bool is_small = length(change.xyz) < MOST_TURN && abs(depth + position.z) < pixel_width(depth);
    return is_small && WIRES == 0 ? vec4(normal + change.xyz, depth) : vec4(normal, -position.z);
}

void main() {
    vec3 position = position_and_offset.xyz;
    vec4 exact = at_sample(position);
    float side = gl_FrontFacing ? 1.0 : -1.0;
    vec3 unit_normal = exact.xyz * (side * inversesqrt(max(dot(exact.xyz, exact.xyz), 1e-20)));
#if NORMAL_MAP
    unit_normal = with_normal_map(position, unit_normal);
#endif
#if LINEAR_DEPTH || CUTOUT || BLEND
    // A face with holes wins over one in its plane.
    const float DECAL_SLOPE = 0.02, DECAL_SHARE = 1e-6;
    float depth = LINEAR_DEPTH == 1 ? exact.w / far : gl_FragCoord.z;
    float forward = DECAL_SLOPE * fwidth(depth) + DECAL_SHARE * depth;
    gl_FragDepth = CUTOUT + BLEND > 0 ? depth - forward : depth;
#endif
    vec3 own_emission = emitted();
    vec4 color = base_color();  // last, as it may discard
#if WIRES
    if (!is_missed(-position.z, unit_normal)) discard;
    gl_FragDepth = 0.0;  // It has been found to show, though it may lie a little behind.
#endif
    float alpha = BLEND == 1 ? color.a : 1.0;
    albedo = vec4(to_srgb(min(color.rgb + own_emission, 1.0)), 1.0) * alpha;
    emission = vec4(to_srgb(min(own_emission, 1.0)), 1.0) * alpha;
    surface = vec4(exact.w, pack_normal(unit_normal), id);
    // The terminator offset is how far the corners' tangent planes lie above this point. Shadows
    // are looked up from there, so that the flat facets of a round shape do not shade it: Hanika,
    // "Hacking the Shadow Terminator".
    float height = position_and_offset.w - dot(position - local_to_view[3].xyz, normal);
    terminator_offset = pack_terminator_offset(side * height);
}
