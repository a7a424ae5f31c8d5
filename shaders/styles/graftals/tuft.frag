// A leaf, or three locks of fur, with an outline that is open at the root. Premultiplied.
#include "lib/surface.glsl"

uniform float line_width, tuft_size;
uniform vec3 line_color;

in vec2 at;
flat in vec4 fill;
flat in vec3 shape;
out vec4 result;

// Roughly the distance outside a pointed blade from the origin to (lean, 1) x `length`.
float blade(vec2 p, float length, float lean, float girth) {
    float t = p.y / length, middle = lean * t * t * length;
    float half_width = girth * length * (LEAVES == 1 ? 4.0 * t * (1.0 - t) * (1.15 - 0.4 * t) : (1.0 - t) * (1.0 + 2.2 * t));
    return max((abs(p.x - middle) - half_width) * 0.85, max(p.y - length, -p.y));
}

void main() {
    Surface under = surface_at(ivec2(gl_FragCoord.xy));
    float buried = under.id > 0.0 ? (shape.z - under.depth) / (tuft_size * pixel_width(shape.z)) : 0.0;
    float outside = blade(at, shape.x, shape.y, LEAVES == 1 ? 0.25 : 0.14), along = at.y / shape.x;
#if !LEAVES
    outside = min(outside, blade(at - vec2(0.19 * shape.x, 0.0), 0.76 * shape.x, shape.y + 0.1, 0.16));
    outside = min(outside, blade(at + vec2(0.19 * shape.x, 0.0), 0.62 * shape.x, shape.y - 0.1, 0.18));
#endif
    float width = line_width * min(2.0 * shape.x / tuft_size, 1.0) * (LEAVES == 1 ? 1.0 : smoothstep(0.08, 0.45, along));
    float cover = saturate(0.5 * width - outside + 0.5) * ramp(1.6, 1.2, buried) * (LEAVES == 1 ? 1.0 : ramp(0.0, 0.2, along));
    float ink = 1.0 - saturate(-0.5 * width - outside + 0.5) / max(saturate(0.5 * width - outside + 0.5), 1e-3);
    if (LEAVES == 1) ink = max(ink, 0.45 * saturate(0.6 * width - abs(at.x - shape.y * along * at.y)) * step(along, 0.75));
    if (ANTIALIAS == 0) cover = step(0.5, cover);
    if (cover == 0.0) discard;
    float dark = 0.3 * (1.0 - smoothstep(0.1, 0.3, fill.a)) + 0.12 * (1.0 - smoothstep(0.5, 0.7, fill.a));
    vec3 color = pow(max(fill.rgb, 1e-4), vec3(1.0 + dark)) * pow(vec3(0.8, 0.77, 0.9), vec3(dark / 0.25));
    // Over the body, lines take on its colour, so that the outline stays the darkest.
    ink *= under.id > 0.0 && ANTIALIAS == 1 ? 0.62 : 1.0;
    result = vec4(mix(color, line_color, ANTIALIAS == 1 ? ink : step(0.5, ink)), 1.0) * cover;
}
