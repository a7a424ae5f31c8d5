// Cool where the surface faces away from the light and warm toward it, with no dark tones, so that
// black lines and white highlights both stand out.
#include "lib/cel.glsl"

uniform vec3 cool, warm;
uniform vec2 color_mix;
uniform float lighten;

Paint paint_cel(Cel cel) {
    const float SHADOW_FACING = -0.2;  // A cast shadow is at least as cool as this n.l.
    const float FULL_GLEAM = 0.3;
    float facing = mix(min(cel.facing, SHADOW_FACING), cel.facing, cel.lit);
    float warmth = 0.5 + 0.5 * facing;
    vec3 color = mix(cool + color_mix.x * cel.base, warm + color_mix.y * cel.base, warmth);
    float highlight = saturate(cel.gleam / FULL_GLEAM) * cel.lit;
    return Paint(mix(color, vec3(1.0), highlight * lighten), 1.0 - warmth, highlight);
}
