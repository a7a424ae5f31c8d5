// Lays one shadow map over the coarser ones of its light. After the light's last map, the result
// is the share of the pixel's direct light that is blocked, for all the lights so far.
#include "lib/lights.glsl"
#include "lib/surface.glsl"

uniform sampler2D shadow_map, coarser, blocked_so_far, total_light;
uniform mat4 view_to_map;
uniform vec4 depth_plane, caster[3];
uniform vec3 cube_axis;
uniform float texel_width;
uniform float reach;  // the view depth up to which this map is used
out float result;

// Five-point percentage-closer filtering: the centre and its four neighbours, each a bilinear
// comparison. Together they touch twelve texels.
float blocked_share(vec3 clip, float depth) {
    const float POINT_WEIGHT = 1.0 / 5.0;
    vec2 at = (clip.xy / clip.z * 0.5 + 0.5) * vec2(textureSize(shadow_map, 0)) - 0.5;
    vec2 f = fract(at);
    ivec2 corner = ivec2(floor(at)) - 1;
    // Along each axis, the weights of four texels in the centre point and in the two beside it.
    vec4 near_x = vec4(0.0, 1.0 - f.x, f.x, 0.0), far_x = vec4(1.0 - f.x, f.x, 1.0 - f.x, f.x);
    vec4 near_y = vec4(0.0, 1.0 - f.y, f.y, 0.0), far_y = vec4(1.0 - f.y, f.y, 1.0 - f.y, f.y);
    float sum = 0.0;
#pragma unroll 12
    for (int i = 0; i < 12; i++) {
        int place = i < 2 ? i + 1 : i < 10 ? i + 2 : i + 3;  // four by four, without corners
        int x = place % 4, y = place / 4;
        float weight = (near_x[x] + far_x[x]) * near_y[y] + near_x[x] * far_y[y];
        sum += npr_nearest(shadow_map, corner + ivec2(x, y)).r < depth ? weight : 0.0;
    }
    return POINT_WEIGHT * sum;
}

// Where a coarser map can take over, the whole filter must fit on this one.
bool is_on_map(vec3 clip) {
    const float FILTER_WIDTH = OVER_COARSER == 1 ? 4.0 : 0.0;
    vec2 usable = 1.0 - FILTER_WIDTH / vec2(textureSize(shadow_map, 0));
    return all(lessThan(abs(clip.xy), usable * clip.z));
}

// Whether the ray from a point light passes through the cube face that this map holds.
bool on_this_face(vec3 toward) {
    vec3 ray = -(mat3(view_to_local) * toward), size = abs(ray);
    vec3 major = size.x >= max(size.y, size.z) ? vec3(1, 0, 0)
               : size.y >= size.z              ? vec3(0, 1, 0)
                                               : vec3(0, 0, 1);
    return dot(major * sign(ray), cube_axis) > 0.5;
}

// Where the shadow is looked up from. Stepping off the surface by the filter's radius keeps every
// tap from hitting it.
vec3 biased_position(ivec2 pixel, vec3 position, vec3 normal, vec3 toward) {
    // These are in texels of the map. The slope bias is scaled by the sine of the light's angle.
    const float NORMAL_BIAS = 0.3, SLOPE_BIAS = 2.2, LIGHTWARD_BIAS = 0.5;
    float texel = texel_width * (view_to_map * vec4(position, 1.0)).w;
    float facing = dot(normal, toward), sine = sqrt(max(1.0 - facing * facing, 0.0));
    float clearance = texel * (NORMAL_BIAS + SLOPE_BIAS * sine);
    float terminator_offset = unpack_terminator_offset(at_centre(extras_texture, pixel).r);
    return position + normal * (clearance + terminator_offset) + toward * LIGHTWARD_BIAS * texel;
}

// Leaves a pixel with the shadow that earlier lights gave it.
#if ACCUMULATE
#define SKIP return
#else
#define SKIP discard
#endif

void main() {
    const float FADE_START = 0.8;  // of the reach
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
    const float LEAST_FACING = MANY_LIGHTS == 1 ? 0.0 : -0.3;
    if (facing <= LEAST_FACING) SKIP;
    vec4 raised = vec4(biased_position(pixel, position, here.normal, beam.toward), 1.0);
    vec3 clip = (view_to_map * raised).xyw;
    float weight = float(is_on_map(clip)) * ramp(reach, FADE_START * reach, here.depth);
#if CUBE_FACE
    weight *= float(on_this_face(beam.toward));
#endif
    float blocked = 0.0;
#if OVER_COARSER
    blocked = fetch(coarser, pixel).r;
#endif
    blocked = mix(blocked, blocked_share(clip, min(dot(depth_plane, raised), 1.0)), weight);
#if MANY_LIGHTS && LAST_MAP
    blocked *= luminance(beam.radiance) * facing / max(fetch(total_light, pixel).r, 1e-20);
#endif
    result = min(result + blocked, 1.0);
}
