// Blinn-Phong terms summed over the lights, in linear light.
#include "lib/lights.glsl"
#include "lib/plain_light.glsl"
#include "lib/shadow_map.glsl"
#include "lib/surface.glsl"

uniform sampler2D shadow_texture, color_texture, npr_diffuse_texture, npr_emission_texture;

struct Shading {
    vec3 diffuse, specular;  // before shadows
    float facing;            // n.l from -1 to 1, averaged over the lights by strength
    float lit;               // the share of that light which arrives
};

float shadow_at(ivec2 pixel) {
#if NPR_SHADOW_FUSED
    const float LEAST_FACING = -0.3;  // as in frame/shadow.frag
    Surface here = surface_at(pixel);
    vec3 position = view_position(vec2(pixel) + 0.5, here.depth);
    vec3 toward = key_beam(position).toward;
    vec2 found = npr_map_shadow(pixel, position, here.normal, toward, 0.0);
    return here.id > 0.0 && dot(here.normal, toward) > LEAST_FACING ? found.x * found.y : 0.0;
#elif SHADOWS && NPR_SHADOW_RESIZED
    return on_page(shadow_texture, vec2(pixel) + 0.5).r;
#elif SHADOWS
    return fetch(shadow_texture, pixel).r;
#else
    return 0.0;
#endif
}

// The part of the albedo that is emitted, in linear light.
vec3 npr_emission_at(vec2 page) {
#if NPR_EMISSION
    vec2 grid = vec2(textureSize(npr_emission_texture, 0));
    vec2 margin = vec2(SAMPLES == 2 ? 0.5 : 0.0);  // such a grid has samples on the page's border
    vec4 texel = lookup(npr_emission_texture, page / page_size * (grid - 2.0 * margin) + margin);
    return to_linear(texel.rgb / max(texel.a, 1e-3));
#else
    return vec3(0.0);
#endif
}

Shading npr_reflected(ivec2 pixel, vec3 position, vec3 normal, float shininess) {
    Shading sum = Shading(vec3(0.0), vec3(0.0), 0.0, 1.0 - shadow_at(pixel));
    vec3 eye = toward_eye(position);
    float strength = 1e-20;
#pragma unroll 1
    for (int i = 0; i < light_count(); i++) {
        Beam beam = light_beam(i, position);
        float facing = dot(normal, beam.toward);
        vec3 halfway = beam.toward + eye;
        float aligned = dot(normal, halfway) * inversesqrt(max(dot(halfway, halfway), 1e-12));
        sum.diffuse += beam.radiance * max(facing, 0.0);
        sum.specular += beam.radiance * (facing > 0.0 ? pow(max(aligned, 1e-6), shininess) : 0.0);
        sum.facing += luminance(beam.radiance) * facing;
        strength += luminance(beam.radiance);
    }
    sum.facing /= strength;
#if LIT_BY_COLOR
    // Another renderer's light is what its image has over the albedo.
    const vec2 USABLE_ALBEDO = vec2(0.002, 0.01);  // a darker surface says little of its light
    const vec2 GLEAMING_LIGHT = vec2(0.1, 0.3);    // highlights fade out in the image's shadows
#if NPR_LIGHT_FITTED
    const float DARK_SLOPE = 0.09;  // Near black, linear light is about this share of sRGB.
    float albedo = DARK_SLOPE * luminance(albedo_at(pixel));
    float diffuse = fetch(npr_diffuse_texture, pixel).r;
#else
    float albedo = luminance(to_linear(albedo_at(pixel)));
    float gain = luminance(to_linear(fetch(color_texture, pixel).rgb)) / max(albedo, 1e-4);
    float diffuse = max(gain - PLAIN_AMBIENT, 0.0) / PLAIN_DIFFUSE;
#endif
    sum.diffuse = mix(sum.diffuse, vec3(diffuse), ramp(USABLE_ALBEDO.x, USABLE_ALBEDO.y, albedo));
    sum.lit = 1.0;
    sum.specular *= ramp(GLEAMING_LIGHT.x, GLEAMING_LIGHT.y, diffuse);
#endif
    return sum;
}

// 1 where enough of a pixel's colour is emitted for it to show no shade.
float npr_emissive(ivec2 pixel) {
#if NPR_EMISSION
    const vec2 DIM_TO_BRIGHT = vec2(0.05, 0.3);  // the emission's share of the albedo
    float albedo = luminance(to_linear(mean_albedo(pixel)));
    float share = luminance(npr_emission_at(vec2(pixel) + 0.5)) / max(albedo, 1e-3);
    return ramp(DIM_TO_BRIGHT.x, DIM_TO_BRIGHT.y, share);
#else
    return 0.0;
#endif
}

// As `npr_reflected`, but what emits light counts as fully lit.
Shading shade(ivec2 pixel, vec3 position, vec3 normal, float shininess) {
    Shading light = npr_reflected(pixel, position, normal, shininess);
#if NPR_EMISSION
    float emission = npr_emissive(pixel);
    light = Shading(mix(light.diffuse, vec3(1.0), emission), light.specular * (1.0 - emission),
                    mix(light.facing, 1.0, emission), mix(light.lit, 1.0, emission));
#endif
    return light;
}
