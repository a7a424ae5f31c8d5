// How much darker a pixel is than what lies to its two sides across the flow, for its brightness.
// This and along_flow.frag follow Kang, Lee and Chui, "Coherent Line Drawing". It writes that about
// 0.5, and the way along the flow.
#include "lib/flow.glsl"
#include "lib/view.glsl"

uniform sampler2D image, flow;
out vec4 result;

float grey_at(vec2 at) {
    vec4 texel = lookup(image, at);
    return mix(1.0, luminance(texel.rgb), texel.a);
}

void main() {
    const float NEAR = 1.3, FAR = 3.2;  // in reference pixels
    const float DARK_DAMPING = 0.14, GAIN = 1.2;
    vec2 at = gl_FragCoord.xy, across = across_flow(on_page(flow, at).xyz),
        arm = max(unit, 0.6) * across;
    float near = 0.5 * (grey_at(at - NEAR * arm) + grey_at(at + NEAR * arm));
    vec2 sides = vec2(grey_at(at - FAR * arm), grey_at(at + FAR * arm));
    // A line is darker than both sides. An edge is darker than one, and counts for less.
    float middle = mix(grey_at(at), near, 0.3), darker = min(sides.x, sides.y),
        mean = 0.5 * (sides.x + sides.y);
    float round_it = middle < mean ? mix(mean, darker, 0.55) : mean;
    float contrast = (round_it - middle) / (mean + DARK_DAMPING);
    // A brow or an eye is broader than a line.
    const float BROAD = 6.0, BROAD_SHARE = 0.75;
    float beyond = min(grey_at(at - BROAD * arm), grey_at(at + BROAD * arm));
    float broad = BROAD_SHARE * (beyond - middle) / (beyond + DARK_DAMPING);
    contrast = broad > 0.0 && contrast > -0.02 ? max(contrast, broad) : contrast;
    result = vec4(0.5 + GAIN * contrast, 0.5 + 0.5 * npr_quarter_turn(across), 1.0);
}
