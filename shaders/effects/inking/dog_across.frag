// The first half of a flow-based difference of Gaussians: the response across the flow.
#include "effects/inking/response.glsl"
#include "lib/common.glsl"
#include "lib/flow.glsl"
#include "lib/surface.glsl"

uniform sampler2D image, flow;
uniform float sigma;
out float result;

// With OUTLINED, a step to another surface has its line already, and needs no second one.
bool is_same_surface(vec2 offset) {
#if OUTLINED
    const float STEEPEST = 5.0;  // the tangent of the slant up to which a surface counts as one
    const float PARALLEL_COSINE = 0.999;
    Surface here = surface_at(ivec2(gl_FragCoord.xy));
    Surface there = surface_at(ivec2(gl_FragCoord.xy + offset));
    float reach = STEEPEST * (length(offset) + 1.0) * pixel_width(here.depth);
    return there.id == here.id && (abs(there.depth - here.depth) <= reach ||
                                   dot(here.normal, there.normal) > PARALLEL_COSINE);
#else
    return true;
#endif
}

// Hue counts toward the strength, so that colours of like brightness are parted too.
float response_to(vec3 change) {
    const float COLOR_GAIN = 0.6;  // about 1 / sqrt(3), so that a grey change counts once
    const float MOST_HUE_BOOST = 3.0;  // over the change of brightness alone
    float darker = luminance(change);
    return sign(darker) * min(length(change) * COLOR_GAIN, MOST_HUE_BOOST * abs(darker));
}

void main() {
    const float SOLID_ALPHA = 0.99;
    const float SURROUND_RATIO = 1.8;  // the outer Gaussian's deviation over the inner one's
    vec2 at = gl_FragCoord.xy;
    vec2 across = across_flow(on_page(flow, at).xyz) * sigma;
    vec4 own = fetch(image, ivec2(at));
    if (own.a < SOLID_ALPHA) discard;
    vec4 inner = vec4(0.0), outer = inner;
#pragma unroll 7
    for (int i = -3; i <= 3; i++) {
        vec4 tap = i == 0 ? own : lookup(image, at + across * float(i));
        float trusted = step(SOLID_ALPHA, tap.a) * float(is_same_surface(across * float(i)));
        tap = vec4(mix(own.rgb, tap.rgb, trusted), 1.0);
        inner += tap * exp(-0.5 * float(i * i));
        outer += tap * exp(-0.5 * float(i * i) / square(SURROUND_RATIO));
    }
    result = pack_response(response_to(outer.rgb / outer.a - inner.rgb / inner.a));
}
