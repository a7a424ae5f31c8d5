// The way that strokes run on the page, from the field of directions across them.
#include "lib/surface.glsl"

uniform sampler2D direction_field;
out vec4 result;

void main() {
    const vec2 USUAL_WAY = vec2(0.7071068, -0.7071068);  // where there is no surface
    ivec2 texel = ivec2(gl_FragCoord.xy / page_size * vec2(textureSize(direction_field, 0)));
    vec4 field = fetch(direction_field, texel);
    vec3 across = 2.0 * field.xyz - 1.0, normal = vec3(0.0, 0.0, 1.0), eye = normal;
#if ON_SURFACE
    Surface here = surface_at(ivec2(gl_FragCoord.xy));
    across = mat3(local_to_view) * across;
    normal = here.normal;
    eye = toward_eye(view_position(gl_FragCoord.xy, here.depth));
    if (here.id == 0.0) field.a = 0.0;
#endif
    vec3 along = cross(normal, across);
    vec2 way = (along.xy * eye.z - eye.xy * along.z) * vec2(1.0, -1.0);
    result = vec4(field.a > 0.0 && dot(way, way) > 1e-12 ? normalize(way) : USUAL_WAY, 0.0, 1.0);
}
