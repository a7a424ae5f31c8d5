// A difference of Gaussians across the flow: above 0.5 on the dark side of an edge, in quarters.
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
    Surface here = surface_at(ivec2(gl_FragCoord.xy));
    Surface there = surface_at(ivec2(gl_FragCoord.xy + offset));
    float reach = STEEPEST * (length(offset) + 1.0) * pixel_width(here.depth);
    return there.id == here.id && (abs(there.depth - here.depth) <= reach || dot(here.normal, there.normal) > 0.999);
#else
    return true;
#endif
}

void main() {
    vec2 at = gl_FragCoord.xy;
    vec2 across = across_flow(on_page(flow, at).xyz) * sigma;
    vec4 own = fetch(image, ivec2(at));
    if (own.a < 0.99) discard;
    vec3 centre = own.rgb;
    vec4 inner = vec4(0.0), outer = inner;
#pragma unroll 7
    for (int i = -3; i <= 3; i++) {
        vec4 tap = i == 0 ? own : lookup(image, at + across * float(i));
        tap = vec4(mix(centre, tap.rgb, step(0.99, tap.a) * float(is_same_surface(across * float(i)))), 1.0);
        inner += tap * exp(-0.5 * float(i * i));
        outer += tap * exp(-0.5 * float(i * i) / square(1.8));
    }
    // Hue counts toward the strength, so that colours of like brightness are parted too.
    vec3 change = outer.rgb / outer.a - inner.rgb / inner.a;
    float darker = luminance(change);
    result = 0.5 + 4.0 * sign(darker) * min(length(change) * 0.6, 3.0 * abs(darker));
}
