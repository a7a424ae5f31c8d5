// How light darkens a surface's own tone: by Hu and Chen's model if there is an ambient level, and
// otherwise by whole levels of the tone scale.
#include "styles/comic/blacks.glsl"
#include "styles/comic/local_tone.glsl"
#include "lib/focus.glsl"

uniform vec2 bands;  // near, far
uniform float ambient;

const float DIFFUSE_WEIGHT = 0.45;  // with an ambient level of 0.55, full light is paper white
// The n.l from which the top band would hold with endless bands.
const float FULL_LIGHT = BY_AMBIENT == 1 ? 0.66 : 0.46;

// A subject (p near 1) is light where its surroundings are dark, and dark where they are light.
float ambient_term(float p) { return p + ambient - 2.0 * p * ambient; }

// From 0 in shade to 1 in full light. `ease` is as for `eased_step`, in n.l.
float diffuse_term(float diffuse, float depth, float ease) {
    float light = saturate(diffuse / FULL_LIGHT);
#if BANDED
    float count = floor(mix(bands.x, bands.y, saturate(behind_focus(depth))) + 0.5);
    float border = clamp(floor(light * count + 0.5), 1.0, count - 1.0);
    float past = eased_step(border, light * count, min(ease * count / FULL_LIGHT, 0.5));
    light = (border - 1.0 + past) / (count - 1.0);
#endif
    return light;
}

// The grey of a surface under that light. Deep shade is one level darker still.
float shaded(LocalTone own, float light, float subject, float deep) {
#if BY_AMBIENT
    return own.grey * min(ambient_term(subject) + DIFFUSE_WEIGHT * light, 1.0);
#else
    // Shade alone makes a surface black only if its own tone is dark.
    float darkest = BLACK_TONE_LEVEL - (blacks > 0.0 ? saturate(2.0 - own.level) : 1.0);
    float drop = (1.0 - light) * (1.0 + subject) + deep;
    if (BANDED == 0 || material_tone < 1.0) return own.grey * grey_of_level(drop);
    return grey_of_level(min(own.level + drop, max(own.level, darkest)));
#endif
}
