// What anime, toon and gooch share: what is known of a pixel, and the way to the picture.
// LAYER: 0 the picture, 1 its lines, 2 flat colour, 3 the shade mask, 4 the highlight mask.
#include "lib/background.glsl"
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"
#include "lib/field.glsl"
#include "lib/objects.glsl"
#include "lib/shading.glsl"
#include "lib/valleys.glsl"

uniform sampler2D outline, marks, photo;
uniform vec3 line_color, levels;

struct Cel {
    vec3 base;      // sRGB
    vec3 normal, eye;
    float id, depth;
    float diffuse;  // 0..1 and beyond, without shadows
    float facing;   // -1..1
    float gleam;    // Blinn-Phong, times the material's strength
    float lit;      // the share of light that shadows let through
    vec3 tint;      // the light's colour, with its brightest channel at 1
};

struct Paint {
    vec3 color;
    float shade, highlight;
};

Paint paint_cel(Cel cel);  // the style's own part

// A step at 0, one pixel wide, or `softness` wide in the value's own units.
float soft_step(float value, float softness) {
    float width = max(ANTIALIAS == 1 ? min(length(vec2(dFdx(value), dFdy(value))), 0.8) : 0.0, softness);
    return saturate(0.5 + value / max(width, 1e-6));
}

// Rounds down, with antialiased steps.
float soft_floor(float value, float softness) {
    float nearest = floor(value + 0.5), slope = length(vec2(dFdx(value), dFdy(value)));
    float width = max(ANTIALIAS == 1 ? min(slope, 1.0) : 0.0, softness);
    return nearest - 1.0 + saturate(0.5 + (value - nearest) / max(width, 1e-6));
}

// Shade that is deeper in hue as well as darker, as a colourist picks it.
vec3 tinted_shade(vec3 base, vec3 tint, float darken) {
    return pow(max(base, 1e-4), vec3(1.0 + darken)) * pow(max(tint, 1e-4), vec3(darken / 0.25));
}

vec4 line_paint(ivec2 pixel) {
    vec4 line = fetch(outline, pixel);
    float inner = 0.0;
#if VALLEYS
    inner = valley_cover();
#endif
#if MARKS
    inner = max(inner, field_cover(marks, gl_FragCoord.xy));
#endif
    return line + vec4(line_color, 1.0) * max(inner - line.a, 0.0);
}

Cel cel_at(ivec2 pixel, Surface here) {
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    Cel cel = Cel(mean_albedo(pixel), broad_normal(here), toward_eye(position), here.id, here.depth, 1.0, 1.0, 0.0, 1.0, vec3(1.0));
#if PHOTO
    // An image's brightness stands for its light, and its colour keeps part of that brightness.
    vec3 color = fetch(photo, pixel).rgb;
    float grey = luminance(color);
    float level = grey < levels.y ? 0.5 * ramp(levels.x - 1e-3, levels.y, grey) : 0.5 + 0.5 * ramp(levels.y, levels.z + 1e-3, grey);
    cel.diffuse = saturate(1.35 * level - 0.3);
    cel.facing = 2.0 * level - 1.0;
    cel.gleam = 0.3 * ramp(0.93, 1.0, grey);
    float flat_grey = (soft_floor(grey * 6.0, 0.12) + 0.6) / 6.0;
    cel.base = clamp(mix(flat_grey, sqrt(flat_grey), 0.3) * ramp(0.0, 0.2, flat_grey + grey) + 1.3 * (color - grey), 0.0, 1.0);
#elif LIGHTING
    Material material = material_of(here.id);
    Shading light = shade(pixel, position, cel.normal, material.shininess);
    float brightest = max(light.diffuse.r, max(light.diffuse.g, light.diffuse.b));
    cel.diffuse = brightest;
    cel.facing = light.facing;
    cel.gleam = material.specular * luminance(light.specular);
    cel.lit = light.lit;
    if (COLORED_LIGHT == 1) cel.tint = to_srgb((light.diffuse + 1e-4) / (brightest + 1e-4));
#endif
    return cel;
}

out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 line = LAYER <= 1 ? line_paint(pixel) : vec4(0.0);
    Surface here;
    float cover = smooth_cover(pixel, here);
    if (cover + line.a == 0.0) discard;
    Cel cel = cel_at(pixel, here);
    Paint paint = paint_cel(cel);
#if LAYER >= 3
    result = vec4(vec3(cover * (LAYER == 3 ? paint.shade : paint.highlight)), 1.0);
#else
    // A line beside the subject and the subject share a pixel without overlapping.
    float shown = LAYER == 1 ? 0.0 : min(cover, 1.0 - line.a);
    result = on_background(line + (shown > 0.0 ? vec4(clamp(LAYER == 2 ? cel.base : paint.color, 0.0, 1.0), 1.0) * shown : vec4(0.0)));
#endif
}
