// Lays text on an image. From the bottom: the image, a box, shadow, glow, outline, letters.
#include "lib/common.glsl"
#include "lib/view.glsl"

// The values of BOX.
#define NO_BOX 0
#define CAPTION 1
#define BALLOON 2

uniform sampler2D image, letters, outline, glow, shadow;
uniform vec3 color, outline_color, glow_color, shadow_color, box_color;
// The tail's tip is measured from the middle, before turning.
uniform vec2 shadow_offset, middle, half_size, tail, turn;
uniform float border;
out vec4 result;

// These give the distance outside a shape, in pixels. `p` is in the box's own frame.
float outside_caption(vec2 p) {
    vec2 beyond = abs(p) - half_size;
    return max(beyond.x, beyond.y);
}

float outside_balloon(vec2 p) {
    vec2 scaled = p / half_size + 1e-6;
    return (length(scaled) - 1.0) * length(scaled) / length(scaled / half_size);
}

float outside_tail(vec2 p) {
    const float ROOT_WIDTH = 0.55;  // as a share of the box's shorter side
    float span = max(length(tail), 1e-3);
    float along = dot(p, tail) / span, aside = abs(p.x * tail.y - p.y * tail.x) / span;
    float slope = ROOT_WIDTH * min(half_size.x, half_size.y) / span;
    float past_sides = (aside - slope * (span - along)) * inversesqrt(1.0 + slope * slope);
    return max(past_sides, max(-along, along - span));
}

float outside_box() {
    vec2 p = mat2(turn.x, turn.y, -turn.y, turn.x) * (gl_FragCoord.xy - middle);
    float distance = BOX == BALLOON ? outside_balloon(p) : outside_caption(p);
#if TAIL
    distance = min(distance, outside_tail(p));
#endif
    return distance;
}

void lay(vec3 paint, vec4 cover) { result = mix(result, vec4(paint, 1.0), clamp(cover, 0.0, 1.0)); }

void main() {
    const float SHADOW_OPACITY = 0.7;
    const float GLOW_GAIN = 2.0;  // A blur leaves half the cover at a letter's edge.
    vec2 page = gl_FragCoord.xy;
    vec4 original = fetch(image, ivec2(page));
    result = vec4(original.rgb, 1.0) * original.a;
    if (BOX != NO_BOX) {
        float distance = outside_box();
        lay(color, vec4(0.5 + 0.5 * border - distance) * step(1e-6, border));
        lay(box_color, vec4(0.5 - 0.5 * border - distance));
    }
    lay(shadow_color, vec4(SHADOW_OPACITY * on_page(shadow, page - shadow_offset).a));
    lay(glow_color, vec4(GLOW_GAIN * on_page(glow, page).a));
    lay(outline_color, vec4(on_page(outline, page).a));
    vec4 cover = fetch(letters, ivec2(page));
    lay(color, original.a == 1.0 ? cover : cover.aaaa);  // Sub-pixels need an opaque ground.
    result = result.a > 0.0 ? vec4(result.rgb / result.a, result.a) : original;
}
