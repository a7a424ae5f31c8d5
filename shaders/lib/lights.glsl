// Lights in view space. Each is three vectors: its place (w = 0 for a direction toward it),
// its colour with the cosine inside which a spot is full, and its axis with the outer cosine.
#include "lib/common.glsl"

uniform vec4 key_light[3];  // the strongest
uniform sampler2D light_table;

struct Beam {
    vec3 toward;    // the light, unit length
    vec3 radiance;  // linear
};

Beam beam_at(vec3 position, vec4 place, vec4 color, vec4 cone) {
    vec3 offset = place.xyz - position * place.w;
    float squared = max(dot(offset, offset), 1e-12);
    vec3 toward = offset * inversesqrt(squared);
    float in_cone = smoothstep(cone.w, color.w, -dot(toward, cone.xyz));
    return Beam(toward, color.rgb * in_cone / squared);
}

Beam key_beam(vec3 position) {
#if NPR_DISTANT_KEY
    return Beam(key_light[0].xyz, key_light[1].rgb);
#else
    return beam_at(position, key_light[0], key_light[1], key_light[2]);
#endif
}

#if MANY_LIGHTS
int light_count() { return textureSize(light_table, 0).y; }

Beam light_beam(int i, vec3 position) {
    vec4 place = texelFetch(light_table, ivec2(0, i), 0);
    vec4 color = texelFetch(light_table, ivec2(1, i), 0);
    vec4 cone = texelFetch(light_table, ivec2(2, i), 0);
    return beam_at(position, place, color, cone);
}
#else
int light_count() { return 1; }
Beam light_beam(int i, vec3 position) { return key_beam(position); }
#endif
