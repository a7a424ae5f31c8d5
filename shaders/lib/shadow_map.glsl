// Looks a surface up in one shadow map.
#include "lib/surface.glsl"

uniform sampler2D npr_shadow_map;
uniform mat4 npr_view_to_map;
uniform vec4 npr_map_depth_plane;
uniform float npr_map_texel_width;

// Percentage-closer filtering. It has five points, the centre and its four neighbours, and each is
// a bilinear comparison, so together they touch twelve texels. A fast frame takes the centre alone.
float npr_blocked_share(vec3 clip, float depth) {
    const float POINT_WEIGHT = 1.0 / 5.0;
    vec2 at = (clip.xy / clip.z * 0.5 + 0.5) * vec2(textureSize(npr_shadow_map, 0)) - 0.5;
    vec2 f = fract(at);
    ivec2 corner = ivec2(floor(at)) - 1;
#if NPR_FAST
    vec4 depths = vec4(npr_nearest(npr_shadow_map, corner + ivec2(1, 1)).r,
                       npr_nearest(npr_shadow_map, corner + ivec2(2, 1)).r,
                       npr_nearest(npr_shadow_map, corner + ivec2(1, 2)).r,
                       npr_nearest(npr_shadow_map, corner + ivec2(2, 2)).r);
    vec4 blocked = 1.0 - step(depth, depths);
    vec2 rows = mix(blocked.xz, blocked.yw, f.x);
    return mix(rows.x, rows.y, f.y);
#else
    // Along each axis, the weights of four texels in the centre point and in the two beside it.
    vec4 near_x = vec4(0.0, 1.0 - f.x, f.x, 0.0), far_x = vec4(1.0 - f.x, f.x, 1.0 - f.x, f.x);
    vec4 near_y = vec4(0.0, 1.0 - f.y, f.y, 0.0), far_y = vec4(1.0 - f.y, f.y, 1.0 - f.y, f.y);
    float sum = 0.0;
#pragma unroll 12
    for (int i = 0; i < 12; i++) {
        int place = i < 2 ? i + 1 : i < 10 ? i + 2 : i + 3;  // four by four, without corners
        int x = place % 4, y = place / 4;
        float weight = (near_x[x] + far_x[x]) * near_y[y] + near_x[x] * far_y[y];
        sum += npr_nearest(npr_shadow_map, corner + ivec2(x, y)).r < depth ? weight : 0.0;
    }
    return POINT_WEIGHT * sum;
#endif
}

// Where the shadow is looked up from. Stepping off the surface by the filter's radius keeps every
// tap from hitting it.
vec4 npr_biased_position(ivec2 pixel, vec3 position, vec3 normal, vec3 toward) {
    // These are in texels of the map. The slope bias is scaled by the sine of the light's angle.
    const float NORMAL_BIAS = 0.3, LIGHTWARD_BIAS = 0.5;
#if NPR_FAST
    const float SLOPE_BIAS = 1.3;
#else
    const float SLOPE_BIAS = 2.2;
#endif
    float texel = npr_map_texel_width * (npr_view_to_map * vec4(position, 1.0)).w;
    float facing = dot(normal, toward), sine = sqrt(max(1.0 - facing * facing, 0.0));
    float clearance = texel * (NORMAL_BIAS + SLOPE_BIAS * sine);
    float terminator_offset = unpack_terminator_offset(at_centre(extras_texture, pixel).r);
    position += normal * (clearance + terminator_offset);
    return vec4(position + toward * LIGHTWARD_BIAS * texel, 1.0);
}

// The share of a light that is blocked, and 1 if the point is on the map, at least `margin` texels
// from its border.
vec2 npr_map_shadow(ivec2 pixel, vec3 position, vec3 normal, vec3 toward, float margin) {
    vec4 raised = npr_biased_position(pixel, position, normal, toward);
    vec3 clip = (npr_view_to_map * raised).xyw;
    vec2 usable = 1.0 - 2.0 * margin / vec2(textureSize(npr_shadow_map, 0));
    return vec2(npr_blocked_share(clip, min(dot(npr_map_depth_plane, raised), 1.0)),
                all(lessThan(abs(clip.xy), usable * clip.z)));
}
