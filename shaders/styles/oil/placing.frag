// Where one brush's strokes go, after Hertzmann, "Painterly Rendering with Curved Brush Strokes of
// Multiple Sizes". A finer brush paints only where it sees something that a broader one does not.
#include "lib/brush_placing.glsl"

uniform sampler2D wanted, broader;  // the picture as this brush sees it, and as the last one did
uniform sampler2D sharp, subject;
uniform float brush, least_error, variation;

vec4 own_color;

// Each stroke is mixed a little lighter or darker, and warmer or cooler. Dark paint varies less.
vec4 mixed(vec4 color, vec3 random) {
    const float BLACK_VARIATION = 0.45, LIGHT_VARIATION = 0.55;
    const vec3 VALUE_SHIFT = vec3(0.1), WARMTH_SHIFT = vec3(0.08, 0.01, -0.08);
    const vec3 GREEN_SHIFT = vec3(-0.025, 0.02, -0.015);
    vec3 shift = mat3(VALUE_SHIFT, WARMTH_SHIFT, GREEN_SHIFT) * (random.zxy - 0.5);
    color.rgb += variation * shift * (BLACK_VARIATION + LIGHT_VARIATION * luminance(color.rgb)) *
                 color.a;
    return clamp(color, 0.0, color.a);
}

bool starts(vec2 page, vec3 random) {
    const float MOST_BLENDING = 0.06;  // or the subject's colour would leave a halo
    vec4 seen = on_page(wanted, page), exact = on_page(sharp, page);
    own_color = exact + (seen - exact) * min(MOST_BLENDING / max(distance(seen, exact), 1e-6), 1.0);
    paint = mixed(own_color, random);
    // A ground that the painter made up has no detail.
    float error = distance(seen, on_page(broader, page)) * on_page(subject, page).a;
    return own_color.a > 0.5 && error >= least_error * (0.6 + 0.8 * random.y);
}

bool goes_on(vec2 page) {
    const float MOST_CHANGE = 0.22;
    return distance(own_color, on_page(sharp, page)) < MOST_CHANGE;
}

void main() {
    const float LENGTH_IN_WIDTHS = 4.2, STRAY = 0.01;
    place_stroke(brush, LENGTH_IN_WIDTHS * brush, STRAY);
}
