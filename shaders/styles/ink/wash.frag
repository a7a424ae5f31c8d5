// Where the washes go, on a coarse grid: their tint, and in alpha their depth of tone.
#include "lib/cover.glsl"
#include "lib/paper.glsl"
#include "lib/shading.glsl"

uniform sampler2D measures, photo;
uniform vec3 levels;
uniform float cell, color;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy * cell);
    Surface here = surface_at(pixel);
    vec3 own = PHOTO == 1 ? on_page(photo, vec2(pixel) + 0.5).rgb : mean_albedo(pixel);
    float tone;
#if PHOTO
    tone = 0.95 - 1.15 * ramp(levels.x, levels.z + 1e-3, luminance(own));
#else
    Shading light = shade(pixel, view_position(vec2(pixel) + 0.5, here.depth), here.normal, 1.0);
    tone = LIGHTING == 1 ? 0.62 * ramp(0.92, -0.1, luminance(light.diffuse) * light.lit) + 0.6 * (fetch(measures, pixel).b - 0.42) : 0.2;
    tone += 1.1 * max(0.68 - luminance(own), 0.0);
#endif
    vec2 patchy = two_octave_noise(4.0 * mark_position(vec2(pixel) + 0.5, here.depth) + 3.0) - 0.5;
    vec3 tint = 1.0 - color * (0.75 + patchy.y) * (1.0 - own / sqrt(max(max(own.r, own.g), max(own.b, 0.05)))) * 0.8;
    result = mix(vec4(1.0, 1.0, 1.0, 0.0), vec4(tint, tone + (PHOTO == 1 ? 0.15 : 0.5) * patchy.x), cover_at(pixel));
}
