// Lights the relief of the paint and the weave under it.
#include "lib/paper.glsl"

uniform sampler2D paint, heights;
uniform float relief;
out vec4 result;

// How steeply the paint rises away from the light, which comes from the top left.
float paint_slope(vec2 page) {
    const vec2 LIGHT_DIRECTION = vec2(0.5, 0.7);
    const float TAP_DISTANCE = 0.8;  // in reference pixels, or in true ones if those are larger
    vec2 away = LIGHT_DIRECTION * max(TAP_DISTANCE * unit, TAP_DISTANCE);
    return lookup(heights, page + away).r - lookup(heights, page - away).r;
}

float weave_slope(vec2 page) {
    const float THREAD_FREQUENCY = 1.75, THREAD_SLOPE = 0.035;
    vec2 weave = sin(page * THREAD_FREQUENCY / max(unit, 1.0));
    return THREAD_SLOPE * weave.x * weave.y;
}

void main() {
    const float DIFFUSE_GAIN = 0.7, GLOSS_GAIN = 0.8;
    vec2 page = gl_FragCoord.xy;
    vec4 color = fetch(paint, ivec2(page));
    float slope = paint_slope(page) + weave_slope(page);
    float gloss = color.a * relief * GLOSS_GAIN * square(max(slope, 0.0));
    color.rgb = color.rgb * (1.0 + relief * DIFFUSE_GAIN * slope) + gloss;
    result = on_background(clamp(color, 0.0, color.a));
}
