// From the bottom: the image, a box, shadow, glow, outline, letters. BOX: 0 none, 1 caption, 2 balloon.
#include "lib/common.glsl"
#include "lib/view.glsl"

uniform sampler2D image, letters, outline, glow, shadow;
uniform vec3 color, outline_color, glow_color, shadow_color, box_color;
uniform vec2 shadow_offset, middle, half_size, tail, turn;  // tail is from the middle, before turning
uniform float border;
out vec4 result;

// Distance outside the box, in pixels.
float outside_box() {
    vec2 p = mat2(turn.x, turn.y, -turn.y, turn.x) * (gl_FragCoord.xy - middle);
    vec2 beyond = abs(p) - half_size, scaled = p / half_size + 1e-6;
    float distance = BOX == 1 ? max(beyond.x, beyond.y) : (length(scaled) - 1.0) * length(scaled) / length(scaled / half_size);
#if TAIL
    float span = max(length(tail), 1e-3), along = dot(p, tail) / span, aside = abs(p.x * tail.y - p.y * tail.x) / span;
    float slope = 0.55 * min(half_size.x, half_size.y) / span;
    distance = min(distance, max((aside - slope * (span - along)) * inversesqrt(1.0 + slope * slope), max(-along, along - span)));
#endif
    return distance;
}

void lay(vec3 paint, vec4 cover) { result = mix(result, vec4(paint, 1.0), clamp(cover, 0.0, 1.0)); }

void main() {
    vec2 page = gl_FragCoord.xy;
    vec4 original = fetch(image, ivec2(page));
    result = vec4(original.rgb, 1.0) * original.a;
    if (BOX > 0) {
        float distance = outside_box();
        lay(color, vec4(0.5 + 0.5 * border - distance) * step(1e-6, border));
        lay(box_color, vec4(0.5 - 0.5 * border - distance));
    }
    lay(shadow_color, vec4(0.7 * on_page(shadow, page - shadow_offset).a));
    lay(glow_color, vec4(2.0 * on_page(glow, page).a));
    lay(outline_color, vec4(on_page(outline, page).a));
    vec4 cover = fetch(letters, ivec2(page));
    lay(color, original.a == 1.0 ? vec4(cover.rgb, cover.a) : cover.aaaa);  // sub-pixels need an opaque ground
    result = result.a > 0.0 ? vec4(result.rgb / result.a, result.a) : original;
}
