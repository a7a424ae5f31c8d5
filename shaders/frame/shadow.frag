// Lays one shadow map over the coarser ones of its light. After the light's last map, the result
// is the share of the pixel's direct light that is blocked, for all the lights so far.
#include "lib/lights.glsl"
#include "lib/shadow_map.glsl"

uniform sampler2D coarser, blocked_so_far, total_light;
uniform vec4 caster[3];
uniform vec3 cube_axis;
uniform float reach;  // the view depth up to which this map is used
out float result;

// Whether the ray from a point light passes through the cube face that this map holds.
bool on_this_face(vec3 toward) {
    vec3 ray = -(mat3(view_to_local) * toward), size = abs(ray);
    vec3 major = size.x >= max(size.y, size.z) ? vec3(1, 0, 0)
               : size.y >= size.z              ? vec3(0, 1, 0)
                                               : vec3(0, 0, 1);
    return dot(major * sign(ray), cube_axis) > 0.5;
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
    // Where a coarser map can take over, the whole filter must fit on this one.
    const float FILTER_RADIUS = OVER_COARSER == 1 ? 2.0 : 0.0;
    vec2 found = npr_map_shadow(pixel, position, here.normal, beam.toward, FILTER_RADIUS);
    float weight = found.y * ramp(reach, FADE_START * reach, here.depth);
#if CUBE_FACE
    weight *= float(on_this_face(beam.toward));
#endif
    float blocked = 0.0;
#if OVER_COARSER
    blocked = fetch(coarser, pixel).r;
#endif
    blocked = mix(blocked, found.x, weight);
#if MANY_LIGHTS && LAST_MAP
    blocked *= luminance(beam.radiance) * facing / max(fetch(total_light, pixel).r, 1e-20);
#endif
    result = min(result + blocked, 1.0);
}
