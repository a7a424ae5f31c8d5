// The contour's ink, and how far behind the focus it lies. Where the brush runs dry, its
// bristles part and leave streaks along it.
#include "lib/focus.glsl"
#include "lib/lines.glsl"
#include "lib/paper.glsl"

uniform float dryness;
out vec4 result;

// How far this pixel is from the line's middle, with a sign that the surface's normal fixes.
float side_of_line(Line line, vec3 normal) {
    return length(line.way) * sign(dot(line.way, vec2(normal.x, -normal.y) + 1e-3));
}

// A broad stroke runs drier than a thin one.
float brush_dryness(float thirst, float half_width) {
    const vec2 WET_TO_DRY = vec2(0.25, 0.65), NARROW_TO_BROAD = vec2(1.0, 3.0);
    const float DRYNESS_GAIN = 1.5, NARROW_SHARE = 0.3, BROAD_BONUS = 0.6;
    float broad = ramp(NARROW_TO_BROAD.x, NARROW_TO_BROAD.y, half_width / unit);
    return DRYNESS_GAIN * dryness * smoothstep(WET_TO_DRY.x, WET_TO_DRY.y, thirst) *
           (NARROW_SHARE + BROAD_BONUS * broad);
}

// How much ink the bristle over this pixel holds. Those at the sides hold least.
float ink_held(Mark mark, float side, float half_width) {
    const float BRISTLE_FREQUENCY = 6.0, TOOTH_GAIN = 0.2, SIDE_LOSS = 0.12;
    const vec3 STREAK_FREQUENCY = vec3(0.7, 0.55, 0.4);
    float bristle = mark_noise(mark, BRISTLE_FREQUENCY, STREAK_FREQUENCY * side / unit).x;
    return bristle + TOOTH_GAIN * paper_at(gl_FragCoord.xy).tooth -
           SIDE_LOSS * square(side / max(half_width, unit));
}

void main() {
    const float LOAD_FREQUENCY = 3.3, LOAD_NOISE_OFFSET = 7.0, PALEST_INK = 0.8;
    const vec2 STREAK_RAMP = vec2(0.34, 0.12);  // below the dryness
    const vec2 PALE_TO_BLACK = vec2(0.25, 0.55);
    Line line = line_at(ivec2(gl_FragCoord.xy));
    if (line.cover == 0.0) discard;
    vec2 middle = gl_FragCoord.xy + line.way;
    Surface front = line_owner(middle);
    Mark mark = mark_at(middle, front.depth);
    vec2 load = rich_mark_noise(mark, LOAD_FREQUENCY, LOAD_NOISE_OFFSET);
    float dry = brush_dryness(load.x, line.half_width);
    float held = ink_held(mark, side_of_line(line, front.normal), line.half_width);
    float blackness = mix(PALEST_INK, 1.0, smoothstep(PALE_TO_BLACK.x, PALE_TO_BLACK.y, load.y));
    float ink = line.cover * ramp(dry - STREAK_RAMP.x, dry - STREAK_RAMP.y, held) * blackness;
    // Where it is lifted most it leaves the paper, unless it is very wet.
    const float GAP_FREQUENCY = 14.0, NARROW = 1.2;  // the second in reference pixels
    const vec2 LIFTED = vec2(0.2, 0.27);
    float pressure = mark_noise(mark, GAP_FREQUENCY, vec3(0.0)).x +
                     max(line.half_width / unit - NARROW, 0.0);
    ink *= ramp(LIFTED.x, LIFTED.y, pressure + 0.3 * (1.0 - saturate(2.0 * dryness)));
    result = vec4(ink, saturate(behind_focus(front.depth)) * float(front.depth > 0.0), 0.0, 0.0);
}
