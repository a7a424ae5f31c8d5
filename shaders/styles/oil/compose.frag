// Lights the relief of the paint and the weave under it.
#include "lib/paper.glsl"

uniform sampler2D paint, heights;
uniform float relief;
out vec4 result;

void main() {
    vec2 page = gl_FragCoord.xy, toward = vec2(0.5, 0.7) * max(0.8 * unit, 0.8);
    vec4 color = fetch(paint, ivec2(page));
    float slope = lookup(heights, page + toward).r - lookup(heights, page - toward).r;
    vec2 weave = sin(page * 1.75 / max(unit, 1.0));
    slope += 0.035 * weave.x * weave.y;
    color.rgb = color.rgb * (1.0 + relief * 0.7 * slope) + color.a * relief * 0.8 * square(max(slope, 0.0));
    result = on_background(clamp(color, 0.0, color.a));
}
