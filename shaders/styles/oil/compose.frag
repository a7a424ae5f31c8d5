// Lights the relief of the paint and the weave under it.
#include "lib/paper.glsl"

uniform sampler2D paint, heights;
uniform sampler2D motif;  // what the painter looked at
uniform float relief, retouching;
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

// What the brushes lost of small things is put back with the tip of a fine one.
vec4 retouched(vec4 color, vec2 page) {
    const vec2 CLOSE_TO_WRONG = vec2(0.17, 0.32);
    const float TOUCH_WAVELENGTH = 2.5, TOUCH_SWING = 0.12;  // the first in reference pixels
    vec4 wanted = on_page(motif, page);
    float hand = TOUCH_SWING * (noise(page / (TOUCH_WAVELENGTH * unit)).x - 0.5);
    float wrong = distance(wanted.rgb, color.rgb * wanted.a) + hand;
    vec4 touched = wanted + color * (1.0 - wanted.a);
    return mix(color, touched, ramp(CLOSE_TO_WRONG.x, CLOSE_TO_WRONG.y, wrong) * retouching);
}

void main() {
    const float DIFFUSE_GAIN = 0.7, GLOSS_GAIN = 0.8;
    vec2 page = gl_FragCoord.xy;
    vec4 color = retouched(fetch(paint, ivec2(page)), page);
    float slope = paint_slope(page) + weave_slope(page);
    float gloss = color.a * relief * GLOSS_GAIN * square(max(slope, 0.0));
    color.rgb = color.rgb * (1.0 + relief * DIFFUSE_GAIN * slope) + gloss;
    result = on_background(clamp(color, 0.0, color.a));
}
