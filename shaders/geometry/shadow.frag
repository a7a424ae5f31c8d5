// Adds the share of a pixel's direct light that one shadow map blocks.
#include "lib/lights.glsl"
#include "lib/surface.glsl"

uniform sampler2DShadow shadow_map;
uniform sampler2D lift_texture, blocked_so_far, total_light;
uniform mat4 local_to_map;
uniform vec4 depth_plane, caster[3];
uniform vec3 cube_axis;
uniform float texel_width;
out float result;

#if ACCUMULATE
#define SKIP return
#else
#define SKIP discard
#endif

const float TAP_SPACING = 1.25;  // texels

float lit_at(vec3 at) { return textureLod(shadow_map, at, 0.0); }

// Five-point percentage-closer filtering: the centre and its four neighbours.
float lit_share(vec4 local) {
    vec4 clip = local_to_map * local;
    vec3 at = vec3(clip.xy / clip.w * 0.5 + 0.5, min(dot(depth_plane, local), 1.0));
    if (clip.w <= 0.0 || any(greaterThan(abs(clip.xy), vec2(clip.w)))) return 1.0;
    vec2 tap = vec2(TAP_SPACING / float(textureSize(shadow_map, 0).x), 0.0);
    return 0.2 * (lit_at(at) + lit_at(at + tap.xyy) + lit_at(at - tap.xyy) + lit_at(at + tap.yxy) +
                  lit_at(at - tap.yxy));
}

bool on_this_face(vec3 toward) {
    vec3 ray = -(mat3(view_to_local) * toward), size = abs(ray);
    vec3 major = size.x >= max(size.y, size.z) ? vec3(1, 0, 0) : size.y >= size.z ? vec3(0, 1, 0) : vec3(0, 0, 1);
    return dot(major * sign(ray), cube_axis) > 0.5;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = 0.0;
#if ACCUMULATE
    result = fetch(blocked_so_far, pixel).r;
#endif
    Surface here = surface_at(pixel);
    if (here.id == 0.0) SKIP;
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    Beam beam = beam_at(position, caster[0], caster[1], caster[2]);
    float facing = dot(here.normal, beam.toward);
    // A lone light is looked up a little past the terminator, for styles that smooth normals.
    if (facing <= (MANY_LIGHTS == 1 ? 0.0 : -0.3)) SKIP;
#if CUBE_FACE
    if (!on_this_face(beam.toward)) SKIP;
#endif
    // Stepping off the surface by the filter's radius keeps every tap from hitting it.
    float texel = texel_width * (local_to_map * (view_to_local * vec4(position, 1.0))).w;
    float clearance = texel * (0.3 + (TAP_SPACING + 1.2) * sqrt(max(1.0 - facing * facing, 0.0)));
    float lift = unpack_lift(fetch(lift_texture, centre_sample(pixel)).r);
    vec3 raised = position + here.normal * (clearance + lift) + beam.toward * 0.5 * texel;
    float blocked = 1.0 - lit_share(view_to_local * vec4(raised, 1.0));
#if MANY_LIGHTS
    blocked *= luminance(beam.radiance) * facing / max(fetch(total_light, pixel).r, 1e-20);
#endif
    result = min(result + blocked, 1.0);
}
