// Two tones and a highlight, with shade and shadow merged, and MToon's controls.
#include "lib/cel.glsl"
#include "lib/ramp.glsl"

uniform sampler2D diffuse_ramp, specular_ramp, matcaps, shade_image, rim_image;
uniform vec3 shade_tint;
uniform float darken, lighten, threshold, softness;

// 0 in shade or shadow and 1 in the light. `lit` is the share of light that shadows let through.
float diffuse_light(Cel cel, Toon own, float lit) {
    float level = (MANY_LIGHTS == 1 ? cel.diffuse * lit : cel.diffuse) + own.shift;
    // Past the terminator n.l goes on falling, so that a shifted or soft one has room.
    if (PHOTO + LIT_BY_COLOR + MANY_LIGHTS == 0) level += min(cel.facing, 0.0);
    float unshadowed = MANY_LIGHTS == 1 ? 1.0 : soft_step(lit - 0.5, 0.0);
#if DIFFUSE_RAMP
    float light = ramp_color(diffuse_ramp, level, 0.0, 0.0).r;
    return mix(min(light, fetch(diffuse_ramp, ivec2(0)).r), light, unshadowed);
#else
    const float OWN_THRESHOLD = 1e-3;  // A material with its own softness turns at the terminator.
    bool left_to_style = own.softness < 0.0;
    float soft = left_to_style ? softness : 2.0 * own.softness;
    return min(soft_step(level - (left_to_style ? threshold : OWN_THRESHOLD), soft), unshadowed);
#endif
}

float specular_light(float gleam) {
#if SPECULAR_RAMP
    const float FULL_GLEAM = 0.3;
    return ramp_color(specular_ramp, gleam / FULL_GLEAM, 0.0, 0.0).r;
#else
    const float HIGHLIGHT_GLEAM = 0.2;
    return soft_step(gleam - HIGHLIGHT_GLEAM, 0.0);
#endif
}

vec3 painted_in(sampler2D image) {
    vec4 texel = on_page(image, gl_FragCoord.xy);
    return texel.rgb / max(texel.a, 1e-3);
}

// MToon's rim light and matcap, in linear light.
vec3 rim_and_matcap(Cel cel, Toon own) {
    const float MATCAP_RADIUS = 0.49;  // It is short of a half, as the next matcap lies below.
    vec3 glow = to_linear(own.rim) * pow(max(1.0 - dot(cel.normal, cel.eye), 1e-4), own.rim_power);
    if (own.matcap >= 0.0) {
        float side = float(textureSize(matcaps, 0).x);
        vec2 within = 0.5 + vec2(MATCAP_RADIUS, -MATCAP_RADIUS) * cel.normal.xy;
        glow += to_linear(lookup(matcaps, (within + vec2(0.0, own.matcap)) * side).rgb);
    }
#if RIM_IMAGE
    glow *= to_linear(painted_in(rim_image));
#endif
    return glow;
}

Paint paint_cel(Cel cel) {
    Toon own = toon_of(cel.id);
    float lit = mix(1.0, cel.lit, own.receives_shadows);
    float light = diffuse_light(cel, own, lit);
    float highlight = specular_light(cel.gleam) * min(light, soft_step(lit - 0.5, 0.0));

#if TINTED
    vec3 shade = tinted_shade(cel.base, shade_tint, darken);
#else
    vec3 shade = cel.base - darken;
#endif
    if (own.shade.r >= 0.0) shade = cel.base * own.shade;
#if SHADE_IMAGE
    const float MAPPED = -2.0;
    if (own.shade.r == MAPPED) shade = painted_in(shade_image);
#endif
    vec3 color = mix(shade, cel.base * cel.tint, light) + highlight * lighten;
#if MTOON
    color = to_srgb(to_linear(max(color, 0.0)) + rim_and_matcap(cel, own));
#endif
    return Paint(color, 1.0 - light, highlight);
}
