// Divides the fitted light out of a rendered image. Where what is left is near one of the fitted
// materials, that is the albedo, and the difference is light too. Elsewhere it is texture.
#include "lib/plain_light.glsl"
#include "lib/surface.glsl"

uniform sampler2D image, matcap, materials;
uniform float ambient, darkest, exposure;
layout(location = 0) out vec4 albedo;
layout(location = 1) out vec4 relit;

// Differences from a material at which a pixel is wholly it, and not at all: of log brightness,
// and of chromaticity.
const vec2 SAME_BRIGHTNESS = vec2(0.3, 0.42), SAME_HUE = vec2(0.025, 0.045);
const float DIM = 0.2;  // below this brightness, eight bits hold little of a hue
// Some renderers encode their light as sRGB, and some store it as it is.
const float GAMMA = 1.5;
const float SHADE_MARGIN = 0.12;  // above the ambient level, which still counts as no light

vec3 chromaticity(vec3 color) { return color / (color.r + color.g + color.b); }

// How surely `color` is this material in this light, 0..1.
float likeness(vec3 color, vec3 material, float light) {
    // A cast shadow leaves anything from the fitted light down to the ambient level.
    float seen = luminance(color) / luminance(material);
    float error = abs(log(seen / clamp(seen, min(ambient, light), light)));
    float hue_error = distance(chromaticity(color), chromaticity(material));
    hue_error *= ramp(0.0, DIM, luminance(color));
    return ramp(SAME_BRIGHTNESS.y, SAME_BRIGHTNESS.x, error) *
           ramp(SAME_HUE.y, SAME_HUE.x, hue_error);
}

// The fitted light on a surface that faces this way.
float fitted_light(vec3 normal) {
    float side = float(textureSize(matcap, 0).x);
    return lookup(matcap, 0.5 + (0.5 + 0.5 * normal.xy) * (side - 1.0)).r;
}

// The mean of the materials that `color` is like, with the greatest likeness as alpha.
vec4 likely_material(vec3 color, float light) {
    vec4 sum = vec4(0.0);
    float greatest = 0.0;
#pragma unroll 0
    for (int i = 0; i < textureSize(materials, 0).x; i++) {
        vec4 material = fetch(materials, ivec2(i, 0)) + vec4(vec3(darkest), 0.0);
        float alike = material.a * likeness(color, material.rgb, light);
        sum += vec4(material.rgb, 1.0) * pow(alike, 4.0);
        greatest = max(greatest, alike);
    }
    return vec4(sum.rgb / max(sum.a, 1e-30), greatest);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    vec4 own = fetch(image, pixel);
    vec3 color = own.rgb + darkest;
    float light = fitted_light(here.normal);
    vec4 material = likely_material(color, light);
    vec3 unlit = mix(color / light, material.rgb, material.a);
    float least = pow(mix(ambient, 1.0, SHADE_MARGIN), GAMMA);
    float diffuse = ramp(least, 1.0, pow(luminance(color) / luminance(unlit), GAMMA));
    albedo = vec4(clamp((unlit - darkest) * exposure, 0.0, 1.0), own.a);
    vec3 shaded = to_linear(albedo.rgb) * (PLAIN_AMBIENT + PLAIN_DIFFUSE * diffuse);
    relit = vec4(to_srgb(shaded), own.a);
}
