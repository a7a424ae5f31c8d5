// The plainly shaded image: Lambert with an ambient term.
#include "lib/background.glsl"
#include "lib/objects.glsl"
#include "lib/shading.glsl"

out vec4 result;

// Whether anything is seen at the pixel's centre or at one of its corners.
bool is_touched(ivec2 pixel) {
    const int CORNER_COUNT = 4;
    float ids = 0.0;
    for (int i = 0; i <= CORNER_COUNT; i++) {
        ivec2 offset = i == CORNER_COUNT ? ivec2(0) : 2 * ivec2(i % 2, i / 2) - 1;
        ids += surface_sample(centre_sample(pixel) + (SAMPLES - 1) * offset).id;
    }
    return ids != 0.0;
}

// What the albedo is multiplied by, in linear light.
vec3 plain_gain(float id, Shading light) {
    return is_unlit(id) ? vec3(1.0) : PLAIN_AMBIENT + PLAIN_DIFFUSE * light.diffuse * light.lit;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if (!is_touched(pixel)) discard;
    vec4 sum = vec4(0.0);
    for (int y = 1 - SAMPLES; y < SAMPLES; y++) {
        for (int x = 1 - SAMPLES; x < SAMPLES; x++) {
            ivec2 at = centre_sample(pixel) + ivec2(x, y);
            Surface here = surface_sample(at);
            if (here.id == 0.0) continue;
            vec2 page = gl_FragCoord.xy + 0.5 * vec2(x, y);
            Shading light = npr_reflected(pixel, view_position(page, here.depth), here.normal, 1.0);
            vec3 albedo = to_linear(albedo_sample(at));
            vec3 emission = min(npr_emission_at(page), albedo);
            vec3 color = (albedo - emission) * plain_gain(here.id, light) + emission;
            sum += vec4(min(color, 1.0), 1.0) * tent_weight(x, y);
        }
    }
    result = on_background(vec4(to_srgb(sum.rgb / max(sum.a, 1e-6)), 1.0) * sum.a);
}
