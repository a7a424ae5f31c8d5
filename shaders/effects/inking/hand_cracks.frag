// A contour drawn by hand: it presses and lifts as it goes, and presses harder on the shaded side.
#include "lib/discontinuities.glsl"
#include "lib/paper.glsl"

uniform float brush_width, swell;
out vec4 result;

float line_width_at(Discontinuity gap) {
    const vec2 STEP_RAMP = vec2(2.0, 14.0), CREASE_RAMP = vec2(0.1, 0.2);
    const float BORDER_WEIGHT = 0.75, CREASE_WEIGHT = 0.7;  // A border lies between two objects.
    const vec2 SHADED_SIDE = vec2(0.6, -0.8);               // down and to the right
    const float SHADED_SIDE_GAIN = 0.25;
    if (is_sensor_edge(gap)) return brush_width * sensor_weight(gap);
    float border = BORDER_WEIGHT * float(gap.front.id != gap.behind.id);
    float weight = max(ramp(STEP_RAMP.x, STEP_RAMP.y, gap.step / unit), border);
    weight *= 1.0 + SHADED_SIDE_GAIN * dot(gap.front.normal.xy, SHADED_SIDE);
    float crease = CREASE_WEIGHT * ramp(CREASE_RAMP.x, CREASE_RAMP.y, gap.bend);
    return brush_width * max(weight, crease * float(depth_noise == 0.0));
}

void main() {
    const float PRESSURE_FREQUENCY = 5.5;
    const vec2 PRESSURE_RAMP = vec2(0.25, 0.8);
    const float LIFTED_SWELL = -0.78, PRESSED_SWELL = 0.7;  // as shares of the width
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 widths = find_cracks(pixel);
    Mark mark = mark_at(gl_FragCoord.xy, front_surface(pixel).depth);
    float pressure = rich_mark_noise(mark, PRESSURE_FREQUENCY, 0.0).x;
    float pressed = smoothstep(PRESSURE_RAMP.x, PRESSURE_RAMP.y, pressure);
    float share = 1.0 + swell * mix(LIFTED_SWELL, PRESSED_SWELL, pressed);
#if IS_BRUSH
    // A brush is mostly on its tip, and now and then is pressed flat.
    const vec2 TIP_TO_BELLY = vec2(0.26, 1.9);
    share = mix(TIP_TO_BELLY.x, TIP_TO_BELLY.y, pow(ramp(0.32, 0.68, pressure), 1.5));
#endif
    result = pack_cracks(widths * share);
}
