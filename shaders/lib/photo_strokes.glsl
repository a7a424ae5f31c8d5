// The strokes that a pen would add to a photograph's flat colours. See _effects/abstraction.py.
#include "lib/view.glsl"

uniform sampler2D photo_strokes, photo_roughness;
uniform float stroke_detail;

struct PhotoStrokes {
    float ink;     // on the dark features, such as eyes, brows and the line of a mouth
    float strand;  // faint long lines, such as those in hair and cloth
    float sheen;   // long light ones
};

float stroke_roughness(vec2 page) {
    const vec2 CALM_TO_ROUGH = vec2(0.27, 0.42);
    return ramp(CALM_TO_ROUGH.x, CALM_TO_ROUGH.y, on_page(photo_roughness, page).a);
}

// By how much each of those three has the contrast that it needs.
vec3 stroke_margins(vec2 page, float rough) {
    const vec2 INK_FROM = vec2(0.1, 0.31);  // where it is calm, and where it is rough
    const float STRAND_FROM = 0.06, SHEEN_FROM = 0.1, SPECK_LOSS = 0.8;
    vec2 contrast = (on_page(photo_strokes, page).rg - 0.5) * stroke_detail;
    // A speck has a short run that is stronger than its long one.
    float lasting = contrast.y - SPECK_LOSS * (contrast.x - contrast.y);
    float ink = mix(contrast.x - INK_FROM.x, min(lasting, contrast.y) - INK_FROM.y, rough);
    return vec3(ink, lasting - STRAND_FROM * (1.0 + rough), -lasting - SHEEN_FROM);
}

PhotoStrokes photo_strokes_at(vec2 page) {
    const vec3 SOFTNESS = vec3(0.045, 0.03, 0.03);
    vec3 own = clamp(stroke_margins(page, stroke_roughness(page)) / SOFTNESS, 0.0, 1.0);
    return PhotoStrokes(own.x, own.y, own.z);
}

// Ink and sheen for a pen: only the strong ones, with crisp edges, and none in rough texture.
vec2 pen_strokes_at(vec2 page) {
    const vec2 PEN_MARGINS = vec2(0.035, 0.08), ROUGH_MARGINS = vec2(0.3, 0.12);
    const float PEN_EDGE = 1.4;  // pixels
    const vec2 SLOPES = vec2(0.03, 0.15);  // Any steeper, and bare paper beside an edge gets ink.
    float rough = stroke_roughness(page);
    vec2 own = stroke_margins(page, rough).xz;
    // Drivers differ in their derivatives, so the slope is looked up.
    vec2 slope = abs(stroke_margins(page + vec2(1, 0), rough).xz - own) +
                 abs(stroke_margins(page + vec2(0, 1), rough).xz - own);
    own -= PEN_MARGINS + ROUGH_MARGINS * rough;
    return clamp(0.5 + own / (PEN_EDGE * clamp(slope, SLOPES.x, SLOPES.y)), 0.0, 1.0);
}
