// A lit colour picture for a painter to work from: warm in the light, cool in the shade.
// With GLAZED, the shade is two flat washes with wandering borders, and highlights stay white.
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"
#include "lib/objects.glsl"
#include "lib/paper.glsl"
#include "lib/shading.glsl"

uniform sampler2D photo;
uniform vec3 levels;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here;
    float cover = smooth_cover(pixel, here);
    if (cover == 0.0) discard;
    vec2 chance = noise(9.0 * mark_position(gl_FragCoord.xy, here.depth)) - 0.5;
#if PHOTO
    vec3 color = on_page(photo, gl_FragCoord.xy).rgb;
    float grey = luminance(color), steps = 4.0 * ramp(levels.x - 1e-3, levels.z, grey) + 0.3 * chance.x;
    float banded = (floor(steps) + smoothstep(0.42, 0.58, fract(steps))) / 4.0;
    if (GLAZED == 1) color = min(mix(0.24, 1.03, mix(grey, banded, 0.75)) + (color - grey) * 1.15, 1.0);
#else
    vec3 color = mean_albedo(pixel);
    float level = 0.7, gleam = 0.0;
#if LIGHTING
    Material material = material_of(here.id);
    Shading light = shade(pixel, view_position(gl_FragCoord.xy, here.depth), broad_normal(here), 0.6 * material.shininess);
    level = luminance(light.diffuse) * light.lit;
    gleam = material.specular * luminance(light.specular) * light.lit;
#endif
#if GLAZED
    level += 0.16 * chance.x;
    color = mix(color, vec3(1.0), 0.1 + 0.3 * smoothstep(0.8, 0.86, level));
    color *= mix(sqrt(color) * vec3(0.93, 0.91, 0.97), vec3(1.0), smoothstep(0.5, 0.54, level));
    color *= mix(mix(vec3(0.66, 0.7, 0.88), vec3(0.8, 0.68, 0.8), chance.y + 0.5), vec3(1.0), smoothstep(0.14, 0.18, level));
    color = mix(color, vec3(1.0), smoothstep(0.15, 0.18, gleam * (1.0 + chance.y)));
#else
    vec3 ambient = mix(vec3(0.2, 0.12, 0.1), vec3(0.1, 0.13, 0.24), 0.5 + 0.5 * here.normal.y);
    color = to_srgb(to_linear(color) * (0.8 * ambient + vec3(1.02, 0.92, 0.72) * level) + 1.1 * gleam);
#endif
#endif
    result = vec4(clamp(color, 0.0, 1.0), 1.0) * cover;
}
