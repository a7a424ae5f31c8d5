// A contour drawn by hand: it presses and lifts as it goes, and presses harder on the shaded side.
#include "lib/discontinuities.glsl"
#include "lib/paper.glsl"

uniform float brush_width, swell;
out vec4 result;

float line_width_at(Discontinuity gap) {
    if (is_sensor_edge(gap)) return brush_width * sensor_weight(gap);
    float weight = max(ramp(2.0, 14.0, gap.step / unit), 0.75 * float(gap.front.id != gap.behind.id));
    weight *= 1.0 + 0.25 * dot(gap.front.normal.xy, vec2(0.6, -0.8));
    return brush_width * max(weight, 0.7 * ramp(0.1, 0.2, gap.bend) * float(depth_noise == 0.0));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    result = find_edgel(pixel);
    float pressure = two_octave_noise(5.5 * mark_position(gl_FragCoord.xy, front_surface(pixel).depth)).x;
    result.z *= 1.0 + swell * mix(-0.78, 0.7, smoothstep(0.25, 0.8, pressure));
}
