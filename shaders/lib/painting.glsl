// A painted sphere, and the guide that says which part of it each pixel should look like.
#include "lib/view.glsl"

uniform sampler2D painting;  // which the sphere just fills; alpha is its grey, blurred
uniform sampler2D guide;     // a place on the sphere, the grey that is wanted, and how much paint
uniform vec3 tones;          // the sphere's darkest, middle and lightest grey

const float USABLE_RADIUS = 0.94;  // Further out are the sphere's own outline and its paper.

struct Wanted {
    vec2 place;  // on the unit disc, with y down
    float grey;
    bool is_there;
};

float painting_radius() { return 0.5 * float(textureSize(painting, 0).x); }
vec2 texel_of(vec2 place) { return (place + 1.0) * painting_radius(); }
vec2 place_of(vec2 texel) { return texel / painting_radius() - 1.0; }
vec4 painted(vec2 texel) { return fetch(painting, ivec2(texel)); }

Wanted wanted_at(vec2 page) {
    vec4 texel = fetch(guide, ivec2(page));
    return Wanted(2.0 * texel.xy - 1.0, texel.z, texel.xy != vec2(0.0));
}

// How badly a texel of the painting would do. Its tone counts most. Its place counts too, as that
// decides the hue and the way that strokes run.
float guide_error(Wanted wanted, vec2 texel) {
    const float PLACE_WEIGHT = 0.15, LEAST_RANGE = 0.1, PAST_THE_RIM = 20.0;
    vec2 place = place_of(texel);
    float tone = abs(painted(texel).a - wanted.grey) / max(tones.z - tones.x, LEAST_RANGE);
    float outside = max(length(place) - USABLE_RADIUS, 0.0);
    vec2 away = place - wanted.place;
    return tone + PLACE_WEIGHT * dot(away, away) + PAST_THE_RIM * outside;
}
