// The cel shading that anime, toon and gooch share. It gathers what is known of a pixel, has the
// style paint it, and lays the lines over that.
#include "lib/background.glsl"
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"
#include "lib/objects.glsl"
#include "lib/photo_strokes.glsl"
#include "lib/shading.glsl"
#include "lib/skin.glsl"

// The values of LAYER.
#define CEL_PICTURE 0
#define CEL_LINES 1
#define CEL_FLAT_COLOR 2
#define CEL_SHADE_MASK 3
#define CEL_HIGHLIGHT_MASK 4
#define CEL_UNLINED 5  // the picture without its lines, and with its paint run on under them

// With ONE_LINE_COLOR, the outline has only its cover, in red. Otherwise it is premultiplied.
uniform sampler2D outline;
uniform sampler2D features, forms, masses;  // of a photograph: see _effects/abstraction.py
uniform vec3 line_color;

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
    const float STEEPEST = 0.8;  // a larger change over one pixel is a discontinuity, not a slope
    float slope = length(vec2(dFdx(value), dFdy(value)));
    float width = max(ANTIALIAS == 1 ? min(slope, STEEPEST) : 0.0, softness);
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
    const float FULL_TINT_DARKEN = 0.25;  // the `darken` at which the tint is applied exactly once
#if USUAL_DARKEN
    return base * sqrt(sqrt(max(base, 0.0))) * tint;  // It is the same, without the slow `pow`.
#endif
    vec3 deepened = pow(max(base, 1e-4), vec3(1.0 + darken));
    return deepened * pow(max(tint, 1e-4), vec3(darken / FULL_TINT_DARKEN));
}

#if PHOTO
// A colourist's paint is lighter and stronger than a photograph's colour. Its hue stays.
vec3 as_paint(vec3 color) {
    const float LIFT = 0.66, DARK_DAMPING = 0.16, CHROMA_GAIN = 1.12, HEADROOM = 0.35;
    float grey = luminance(color), gain = pow(mix(grey, 1.0, DARK_DAMPING), LIFT - 1.0);
    vec3 paint = gain * (grey + CHROMA_GAIN * (color - grey));
    float most = max(paint.r, max(paint.g, paint.b));
    return max(mix(paint / max(most, 1.0), vec3(1.0), HEADROOM * saturate(most - 1.0)), 0.0);
}

// A thing's own colour is what is left when its shading is smoothed away, and its light is its
// brightness over that. What differs too much to be shading, such as a lip, keeps its colour.
Cel with_photo(Cel cel) {
    const float LIGHT_AT_PAR = 0.72, LIGHT_GAIN = 7.5, DARK_DAMPING = 0.15;
    const vec2 SHADING_TO_FEATURE = vec2(0.8, 1.2);
    const float FEATURE_GREY = 0.3, FEATURE_HUE = 0.075;  // as shares of the brightness
    const float STRAND_DARKENING = 0.28, GLEAM_FROM_GREY = 0.95, WHITE_GLEAM = 0.3;
    vec2 page = gl_FragCoord.xy;
    vec3 seen = on_page(features, page).rgb, form = on_page(forms, page).rgb;
    vec3 own = on_page(masses, page).rgb;
    vec3 greys = vec3(luminance(seen), luminance(form), luminance(own)) + DARK_DAMPING;
    float hue = distance((seen + DARK_DAMPING) / greys.x, (own + DARK_DAMPING) / greys.z);
    float apart = max(abs(greys.x / greys.z - 1.0) / FEATURE_GREY, hue / (2.0 * FEATURE_HUE));
    float feature = ramp(SHADING_TO_FEATURE.x, SHADING_TO_FEATURE.y, apart);
    float level = LIGHT_AT_PAR + LIGHT_GAIN * (greys.y / greys.z - 1.0);
    cel.diffuse = saturate(level);
    cel.facing = clamp(level, -1.0, 1.0);
    cel.gleam = WHITE_GLEAM * ramp(GLEAM_FROM_GREY, 1.0, luminance(seen));
    cel.base = as_paint(mix(own, seen, feature));
    if (LAYER == CEL_FLAT_COLOR) return cel;
    PhotoStrokes strokes = photo_strokes_at(page);
    cel.base = mix(cel.base, as_paint(1.25 * seen), strokes.sheen * ramp(0.5, 0.38, greys.z));
#if PHOTO_SKIN_DECLARED
    strokes.strand *= 1.0 - skin_share(1.0, form);  // It has no wrinkles.
#endif
    cel.base *= 1.0 - STRAND_DARKENING * strokes.strand;
    cel.base = mix(cel.base, 0.45 * seen * sqrt(seen), strokes.ink);
    return cel;
}
#endif

Cel cel_at(ivec2 pixel, Surface here) {
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    Cel cel = Cel(mean_albedo(pixel), broad_normal(here), toward_eye(position), here.id, here.depth,
                  1.0, 1.0, 0.0, 1.0, vec3(1.0));  // in full white light, with no gleam
#if PHOTO
    cel = with_photo(cel);
#elif LIGHTING
    Material material = material_of(here.id);
    Shading light = shade(pixel, position, cel.normal, material.shininess);
    // The shade of an unlit face is painted on, and any more would look like smudges.
    bool has_painted_shade = is_unlit(here.id) && toon_of(here.id).shade.r == -1.0;
    if (has_painted_shade && skin_share(here.id, cel.base) > 0.5) return cel;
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
    bool is_lined = LAYER == CEL_PICTURE || LAYER == CEL_LINES || LAYER == CEL_UNLINED;
    vec4 line = is_lined ? fetch(outline, pixel) : vec4(0.0);
    if (ONE_LINE_COLOR == 1) line = vec4(line_color, 1.0) * line.r;
    Surface here;
    float cover = smooth_cover(pixel, here);
    Cel cel = cel_at(pixel, here);
    Paint paint = paint_cel(cel);
    if (cover + line.a == 0.0) discard;  // only now, as derivatives are undefined after it
#if LAYER == CEL_SHADE_MASK || LAYER == CEL_HIGHLIGHT_MASK
    float mask = LAYER == CEL_SHADE_MASK ? paint.shade : paint.highlight;
    result = vec4(vec3(cover * mask), 1.0);
#else
    // A line beside the subject and the subject share a pixel without overlapping.
    float shown = LAYER == CEL_LINES ? 0.0 : min(cover, 1.0 - line.a);
    if (LAYER == CEL_UNLINED) shown = line.a < 1.0 ? shown / (1.0 - line.a)
        : step(1e-3, cover), line *= 0.0;
    vec3 color = clamp(LAYER == CEL_FLAT_COLOR ? cel.base : paint.color, 0.0, 1.0);
    result = on_background(line + (shown > 0.0 ? vec4(color, 1.0) * shown : vec4(0.0)));
#endif
}
