// The strokes that a pen would add to a photograph's flat colours. See _effects/abstraction.py.
#include "lib/view.glsl"

uniform sampler2D photo_strokes, photo_roughness;
uniform float stroke_detail;

struct PhotoStrokes {
    float ink;      // on the dark features, such as eyes, brows and the line of a mouth
    float strand;   // faint long lines, such as those in hair and cloth
    float sheen;    // long light ones
};

PhotoStrokes photo_strokes_at(vec2 page) {
    const vec2 CALM_TO_ROUGH = vec2(0.27, 0.42), INK_FROM = vec2(0.1, 0.28);  // on each of those
    const float STRAND_FROM = 0.06, SHEEN_FROM = 0.1, SOFTNESS = 0.03, SPECK_LOSS = 0.8;
    vec2 contrast = (on_page(photo_strokes, page).rg - 0.5) * stroke_detail;
    float rough = ramp(CALM_TO_ROUGH.x, CALM_TO_ROUGH.y, on_page(photo_roughness, page).a);
    float ink = mix(contrast.x, contrast.y, rough) - mix(INK_FROM.x, INK_FROM.y, rough);
    // A speck has a short run that is stronger than its long one.
    float lasting = contrast.y - SPECK_LOSS * (contrast.x - contrast.y);
    float strand = lasting - STRAND_FROM * (1.0 + rough), sheen = -lasting - SHEEN_FROM;
    return PhotoStrokes(saturate(ink / (1.5 * SOFTNESS)), saturate(strand / SOFTNESS),
                        saturate(sheen / SOFTNESS));
}
