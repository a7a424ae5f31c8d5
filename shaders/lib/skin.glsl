// Which texels are skin. That was declared, or decided in _analysis/. The object table holds a
// `Skin` of _analysis/skin.py in two texels: (light, strength) and (shade, tolerance).
#include "lib/objects.glsl"

// 1 for a colour that lies between those of the skin in light and in shade, or near them.
float near_skin_color(vec3 color, vec3 light, vec3 shade, float tolerance) {
    const vec2 FAR_TO_NEAR = vec2(0.18, 0.11);  // in sRGB, where the brightest channel is 0.8
    const float DARK_ALLOWANCE = 0.2;           // Darker skin gets less room, but always some.
    vec3 span = light - shade;
    vec3 nearest = shade + span * saturate(dot(color - shade, span) / max(dot(span, span), 1e-6));
    float scale = max(nearest.r, max(nearest.g, nearest.b)) + DARK_ALLOWANCE;
    return ramp(FAR_TO_NEAR.x, FAR_TO_NEAR.y, distance(color, nearest) / (scale * tolerance));
}

// How far a texel of this object is drawn as skin, 0..1.
float skin_share(float id, vec3 albedo) {
#if NPR_SKIN
    const vec2 FEATURE_TO_SKIN = vec2(0.35, 0.5);  // of the skin's grey: eyes and brows are darker
    vec4 light = object_texel(id, OBJECT_SKIN_TEXEL);
    vec4 shade = object_texel(id, OBJECT_SKIN_TEXEL + 1);
    float grey = (luminance(albedo) + 0.01) / (luminance(shade.rgb) + 0.01);
    float share = shade.w < 0.0 ? ramp(FEATURE_TO_SKIN.x, FEATURE_TO_SKIN.y, grey)
                                : near_skin_color(albedo, light.rgb, shade.rgb, max(shade.w, 1e-3));
    return light.w * share;
#else
    return 0.0;
#endif
}
