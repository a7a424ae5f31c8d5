// Adds the share of a pixel's direct light that one shadow map blocks.
#include "lib/lights.glsl"
#include "lib/surface.glsl"

uniform sampler2D shadow_map, blocked_so_far, total_light;
uniform mat4 view_to_map;
uniform vec4 depth_plane, caster[3];
uniform vec3 cube_axis;
uniform float texel_width;
out float result;

#if ACCUMULATE
#define SKIP return
#else
#define SKIP discard
#endif

// Five-point percentage-closer filtering: the centre and its four neighbours, each a bilinear
// comparison. Together they touch twelve texels.
float blocked_share(vec4 position) {
    vec3 clip = (view_to_map * position).xyw;
    float depth = min(dot(depth_plane, position), 1.0);
    vec2 at = (clip.xy / clip.z * 0.5 + 0.5) * vec2(textureSize(shadow_map, 0)) - 0.5;
    vec2 f = fract(at);
    ivec2 corner = ivec2(floor(at)) - 1;
    vec4 near_x = vec4(0.0, 1.0 - f.x, f.x, 0.0), far_x = vec4(1.0 - f.x, f.x, 1.0 - f.x, f.x);
    vec4 near_y = vec4(0.0, 1.0 - f.y, f.y, 0.0), far_y = vec4(1.0 - f.y, f.y, 1.0 - f.y, f.y);
    float sum = 0.0;
#pragma unroll 12
    for (int i = 0; i < 12; i++) {
        int place = i < 2 ? i + 1 : i < 10 ? i + 2 : i + 3, x = place % 4, y = place / 4;  // no corners
        float weight = (near_x[x] + far_x[x]) * near_y[y] + near_x[x] * far_y[y];
        sum += fetch(shadow_map, corner + ivec2(x, y)).r < depth ? weight : 0.0;
    }
    return max(abs(clip.x), abs(clip.y)) < clip.z ? 0.2 * sum : 0.0;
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
    float texel = texel_width * (view_to_map * vec4(position, 1.0)).w;
    float clearance = texel * (0.3 + 2.2 * sqrt(max(1.0 - facing * facing, 0.0)));
    float terminator_offset = unpack_terminator_offset(at_centre(extras_texture, pixel).r);
    vec3 raised = position + here.normal * (clearance + terminator_offset) + beam.toward * 0.5 * texel;
    float blocked = blocked_share(vec4(raised, 1.0));
#if MANY_LIGHTS
    blocked *= luminance(beam.radiance) * facing / max(fetch(total_light, pixel).r, 1e-20);
#endif
    result = min(result + blocked, 1.0);
}
