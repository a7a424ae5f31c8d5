// Two tones and a highlight, with shade and shadow merged, and MToon's controls.
#include "lib/cel.glsl"
#include "lib/ramp.glsl"

uniform sampler2D diffuse_ramp, specular_ramp, matcaps;
uniform vec3 shade_tint;
uniform float darken, lighten, threshold, softness;

Paint paint_cel(Cel cel) {
    Toon own = toon_of(cel.id);
    float soft = own.softness < 0.0 ? softness : 2.0 * own.softness;
    float lit = mix(1.0, cel.lit, own.receives_shadows);
    // Past the terminator n.l goes on falling, so that a shifted or soft one has room.
    float level = (MANY_LIGHTS == 1 ? cel.diffuse * lit : cel.diffuse) + own.shift;
    if (PHOTO + LIT_BY_COLOR + MANY_LIGHTS == 0) level += min(cel.facing, 0.0);
    float unshadowed = MANY_LIGHTS == 1 ? 1.0 : soft_step(lit - 0.5, 0.0);
#if DIFFUSE_RAMP
    float light = ramp_color(diffuse_ramp, level, 0.0, 0.0).r;
    light = mix(min(light, fetch(diffuse_ramp, ivec2(0)).r), light, unshadowed);
#else
    float light = min(soft_step(level - (own.softness < 0.0 ? threshold : 1e-3), soft), unshadowed);
#endif
#if SPECULAR_RAMP
    float highlight = ramp_color(specular_ramp, cel.gleam / 0.3, 0.0, 0.0).r;
#else
    float highlight = soft_step(cel.gleam - 0.2, 0.0);
#endif
    highlight *= min(light, soft_step(lit - 0.5, 0.0));

    vec3 shade = TINTED == 1 ? tinted_shade(cel.base, shade_tint, darken) : cel.base - darken;
    if (own.shade.r >= 0.0) shade = cel.base * own.shade;
    vec3 color = mix(shade, cel.base * cel.tint, light) + highlight * lighten;
#if MTOON
    vec3 glow = to_linear(own.rim) * pow(max(1.0 - dot(cel.normal, cel.eye), 1e-4), own.rim_power);
    if (own.matcap >= 0.0) {
        float side = float(textureSize(matcaps, 0).x);
        vec2 at = (0.5 + vec2(0.49, -0.49) * cel.normal.xy + vec2(0.0, own.matcap)) * side;
        glow += to_linear(lookup(matcaps, at).rgb);
    }
    color = to_srgb(to_linear(max(color, 0.0)) + glow);
#endif
    return Paint(color, 1.0 - light, highlight);
}
