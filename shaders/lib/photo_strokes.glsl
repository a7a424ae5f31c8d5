// The strokes that a pen would add to a photograph's flat colours. See _effects/abstraction.py.
#include "lib/view.glsl"

uniform sampler2D photo_strokes, photo_roughness;
uniform float stroke_detail;

struct PhotoStrokes {
    float ink;      // on the dark features, such as eyes, brows and the line of a mouth
    float strand;   // faint long lines, such as those in hair and cloth
    float sheen;    // long light ones
    vec2 pen;       // Ink and sheen for a pen: only the strong ones, and none in rough texture
};

PhotoStrokes photo_strokes_at(vec2 page) {
    const vec2 CALM_TO_ROUGH = vec2(0.27, 0.42), INK_FROM = vec2(0.1, 0.31);  // on each of those
    const float STRAND_FROM = 0.06, SHEEN_FROM = 0.1, SOFTNESS = 0.03, SPECK_LOSS = 0.8;
    vec2 contrast = (on_page(photo_strokes, page).rg - 0.5) * stroke_detail;
    float rough = ramp(CALM_TO_ROUGH.x, CALM_TO_ROUGH.y, on_page(photo_roughness, page).a);
    // A speck has a short run that is stronger than its long one.
    float lasting = contrast.y - SPECK_LOSS * (contrast.x - contrast.y);
    float ink = mix(contrast.x, min(lasting, contrast.y), rough) -
                mix(INK_FROM.x, INK_FROM.y, rough);
    float strand = lasting - STRAND_FROM * (1.0 + rough), sheen = -lasting - SHEEN_FROM;
    const vec2 PEN_MARGINS = vec2(0.035, 0.08), ROUGH_MARGINS = vec2(0.3, 0.12);
    const float PEN_EDGE = 1.4;  // pixels
    vec2 pen = vec2(ink, sheen) - PEN_MARGINS - ROUGH_MARGINS * rough;
    pen = clamp(0.5 + pen / max(PEN_EDGE * fwidth(pen), 1e-3), 0.0, 1.0);
    return PhotoStrokes(saturate(ink / (1.5 * SOFTNESS)), saturate(strand / SOFTNESS),
                        saturate(sheen / SOFTNESS), pen);
}
