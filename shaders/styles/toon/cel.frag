// Toon shading: bands of light, a posterised picture, or a user's ramp.
#include "lib/cel.glsl"
#include "lib/focus.glsl"
#include "lib/ramp.glsl"

// The values of MODE. The last two are X-Toon, whose ramp has a second axis.
#define BANDS_MODE 0
#define POSTERIZE_MODE 1
#define RAMP_MODE 2
#define DEPTH_RAMP_MODE 3
#define ORIENTATION_RAMP_MODE 4

uniform sampler2D ramp_texture;
uniform vec3 shade_tint;
uniform float bands, darken, lighten, softness;

// The darkest band ends just short of the terminator, and the lightest is the broadest.
float band_of(float level) {
    const float FULL_LEVEL = 0.92;
    float band = soft_floor((level / FULL_LEVEL + 0.5 / bands) * bands, softness * bands);
    return clamp(band, 0.0, bands - 1.0);
}

// Scaling all channels alike changes the value and keeps hue and saturation.
vec3 posterized(vec3 color) {
    float value = max(max(color.r, color.g), max(color.b, 1e-4));
    float band = clamp(soft_floor(value * bands, softness * bands) + 1.0, 1.0, bands);
    return color * (band / bands / value);
}

// The place on X-Toon's second axis.
float ramp_row(Cel cel) {
    if (MODE == DEPTH_RAMP_MODE) return saturate(0.5 * (behind_focus(cel.depth) + 1.0));
    if (MODE == ORIENTATION_RAMP_MODE) return 1.0 - abs(dot(cel.normal, cel.eye));
    return 0.0;
}

Paint paint_cel(Cel cel) {
    const float HIGHLIGHT_GLEAM = 0.2;
    // One light's shadow has a hard edge. The shadows of many dim the level before it is banded.
    float level = MANY_LIGHTS == 1 ? cel.diffuse * cel.lit : cel.diffuse;
    float unshadowed = MANY_LIGHTS == 1 ? 1.0 : soft_step(cel.lit - 0.5, 0.0);
    float highlight = soft_step(cel.gleam - HIGHLIGHT_GLEAM, 0.0) * step(0.5, cel.lit);
    highlight *= float(lighten > 0.0);
    float light = soft_step(level - 0.5 / bands, 0.0) * unshadowed;
#if MODE == BANDS_MODE
    float band = band_of(level);
    light = bands > 1.0 ? unshadowed * band / (bands - 1.0) : 1.0;
    vec3 color = tinted_shade(cel.base, shade_tint, darken * (1.0 - light));
    color *= mix(vec3(1.0), cel.tint, light);
    highlight *= float(bands > 1.0);
#elif MODE == POSTERIZE_MODE
    const float AMBIENT_SHARE = 0.1, DIFFUSE_SHARE = 0.9;
    float brightness = PHOTO == 1 ? 1.0 : AMBIENT_SHARE + DIFFUSE_SHARE * level * unshadowed;
    vec3 color = posterized(to_srgb(to_linear(cel.base * cel.tint) * brightness));
#else
    float row = ramp_row(cel);
    vec3 color = cel.base * mix(ramp_color(ramp_texture, 0.0, row, 0.0),
                                ramp_color(ramp_texture, level, row, softness), unshadowed);
#endif
    return Paint(color + highlight * lighten, 1.0 - light, highlight);
}
