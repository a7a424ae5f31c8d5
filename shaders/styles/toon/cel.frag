// MODE: 0 bands of light, 1 hue-preserving posterisation, 2 a ramp, 3 X-Toon by depth, 4 by orientation.
#include "lib/cel.glsl"
#include "lib/ramp.glsl"

uniform sampler2D ramp_texture;
uniform vec3 shade_tint;
uniform float bands, darken, lighten, softness;

Paint paint_cel(Cel cel) {
    float lit = MANY_LIGHTS == 1 ? cel.lit : soft_step(cel.lit - 0.5, 0.0);
    float level = MANY_LIGHTS == 1 ? cel.diffuse * lit : cel.diffuse, open = MANY_LIGHTS == 1 ? 1.0 : lit;
    float highlight = soft_step(cel.gleam - 0.2, 0.0) * step(0.5, cel.lit) * float(lighten > 0.0);
    float light = soft_step(level - 0.5 / bands, 0.0) * open;
    vec3 color;
#if MODE == 0
    // The darkest band ends just short of the terminator, and the lightest is the broadest.
    float band = clamp(soft_floor((level / 0.92 + 0.5 / bands) * bands, softness * bands), 0.0, bands - 1.0);
    light = bands > 1.0 ? open * band / (bands - 1.0) : 1.0;
    color = tinted_shade(cel.base, shade_tint, darken * (1.0 - light)) * mix(vec3(1.0), cel.tint, light);
    highlight *= float(bands > 1.0);
#elif MODE == 1
    // Scaling all channels alike changes the value and keeps hue and saturation.
    color = to_srgb(to_linear(cel.base * cel.tint) * (PHOTO == 1 ? 1.0 : 0.1 + 0.9 * level * open));
    float value = max(max(color.r, color.g), max(color.b, 1e-4));
    color *= clamp(soft_floor(value * bands, softness * bands) + 1.0, 1.0, bands) / bands / value;
#else
    float row = MODE == 2 ? 0.0 : MODE == 3 ? saturate(0.5 * (cel.depth + local_to_view[3].z + 1.0)) : 1.0 - abs(dot(cel.normal, cel.eye));
    color = cel.base * mix(ramp_color(ramp_texture, 0.0, row, 0.0), ramp_color(ramp_texture, level, row, softness), open);
#endif
    return Paint(color + highlight * lighten, 1.0 - light, highlight);
}
