// One layer of brush strokes along the flow. Each takes its colour from under its middle, is mixed
// a little differently, and stops where the picture differs too much from it.
#include "lib/flow.glsl"
#include "lib/paper.glsl"

uniform sampler2D image, flow, below, below_height;
uniform float brush, tolerance, variation;  // brush: a stroke's width in pixels
uniform vec4 ground;

layout(location = 0) out vec4 color;
layout(location = 1) out vec4 height;

vec4 wanted(vec2 page) {
    vec4 seen = on_page(image, page);
    float glow = 1.35 - 0.85 * distance(page / page_size, vec2(0.38, 0.36));  // as from the key light
    return seen + ground * vec4(glow * glow, glow * sqrt(abs(glow)), glow, 1.0) * (1.0 - seen.a);
}

void main() {
    vec2 page = gl_FragCoord.xy;
    vec4 own = wanted(page), best = vec4(0.0);
    color = FIRST == 1 ? own : fetch(below, ivec2(page));
    height = FIRST == 1 ? vec4(0.4) : fetch(below_height, ivec2(page));
    vec3 shape = vec3(0.0);  // along and across the top stroke, and its cover
    vec4 paint = color;
    float spacing = 1.25 * brush;
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        vec2 cell = floor(page / spacing) + vec2(i % 3 - 1, i / 3 - 1);
        vec4 random = texelFetch(noise_tile, ivec2(mod(cell + floor(noise_origin.xy) + 90.0 * float(FIRST), 256.0)), 0);
        vec2 middle = (cell + 0.5 + 0.6 * (random.xy - 0.5)) * spacing;
        vec2 along = along_flow(on_page(flow, middle).xyz + 0.004 * vec3(random.x, 1.0 - random.x, 0.2 + random.y));
        vec2 at = vec2(dot(page - middle, along) / (1.25 * spacing), dot(page - middle, vec2(-along.y, along.x)) / (0.5 * brush));
        vec4 mixed = wanted(middle);
        float cover = saturate((1.0 - length(vec2(at.x * at.x, at.y))) * 0.5 * brush);
        cover *= ramp(tolerance, 0.8 * tolerance, distance(mixed, own));
        if (FIRST == 0) cover *= step(0.035, distance(mixed, on_page(below, middle)) * (0.3 + random.w));
        if (cover > 0.0 && random.z + cover > best.z + shape.z) {
            best = random;
            shape = vec3(at, cover);
            paint = mixed;
        }
    }
    vec2 bristles = noise(vec3(shape.xy * vec2(0.55, 0.22 * brush / unit), 40.0 * best.x)) - 0.5;
    vec3 shift = (best.w - 0.5 + 0.5 * bristles.x) * vec3(0.17) + (best.y - 0.5) * vec3(0.09, 0.01, -0.1);
    paint.rgb += variation * shift * (0.35 + 0.65 * luminance(paint.rgb)) * paint.a;
    color = mix(color, clamp(paint, 0.0, paint.a), shape.z);
    height = mix(height, vec4(0.5 + 0.3 * bristles.y + 0.12 * shape.x + 0.12 * shape.y * shape.y), shape.z);
}
