// Where the strokes of one value of wash go: wherever the tone is at least their level.
#include "lib/brush_placing.glsl"

uniform sampler2D washes, broad;  // the second is the first, blurred
uniform float level, brush;

float tone_at(vec2 page) { return on_page(washes, page).a; }

// Its paint is the way toward the dark, which is where the brush's loaded side goes.
bool starts(vec2 page, vec3 random) {
    const float LEVEL_SPREAD = 0.1, ACCENT = 0.1;
    vec2 arm = vec2(0.5 * brush, 0.0);
    paint.xy = vec2(tone_at(page + arm) - tone_at(page - arm),
                    tone_at(page + arm.yx) - tone_at(page - arm.yx));
    paint.zw = random.xz;
    // The finest brush is for accents, and not for filling in.
    bool is_wanted = IS_FINEST == 0 || tone_at(page) > on_page(broad, page).a + ACCENT;
    return is_wanted && tone_at(page) > level + LEVEL_SPREAD * random.x;
}

bool goes_on(vec2 page) { return tone_at(page) > 0.7 * level; }

void main() {
    const float LENGTH_IN_WIDTHS = 5.5, STRAY = 0.02;
    place_stroke(brush, LENGTH_IN_WIDTHS * brush, STRAY);
}
