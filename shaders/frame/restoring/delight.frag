// Divides the fitted light out of a rendered image. Where what is left is near one of the fitted
// materials, that is the albedo, and the difference is light too. Elsewhere it is texture.
#include "lib/surface.glsl"

uniform sampler2D image, matcap;
// The red and green of its chromaticity, the logarithm of its brightness, and how far it counts.
uniform vec4 materials[8];
uniform float ambient, darkest, exposure;
layout(location = 0) out vec4 albedo;
layout(location = 1) out vec4 covered_albedo;
layout(location = 2) out vec4 diffuse;

// Differences from a material at which a pixel is wholly it, and not at all: of log brightness,
// and of chromaticity, squared.
const vec2 SAME_BRIGHTNESS = vec2(0.3, 0.42), SAME_HUE = vec2(0.025, 0.045) * vec2(0.025, 0.045);
const float DIM = 0.2;            // below this brightness, eight bits hold little of a hue
const float SHADE_MARGIN = 0.12;  // above the ambient level, which still counts as no light

// Some renderers encode their light as sRGB, and some store it as it is. This lies between.
float decoded(float light) { return light * sqrt(light); }

// The mean of the materials that `color` is like in this light, and the greatest likeness.
vec4 likely_material(vec3 color, float light) {
    vec2 hue = color.rg / (color.r + color.g + color.b);
    float brightness = log(luminance(color)), trust = square(ramp(0.0, DIM, luminance(color)));
    // A cast shadow leaves anything from the fitted light down to the ambient level.
    vec2 lights = log(vec2(min(ambient, light), light));
    float middle = brightness - 0.5 * (lights.x + lights.y), span = 0.5 * (lights.y - lights.x);
    vec4 sum = vec4(0.0);
    float greatest = 0.0;
#pragma unroll 8
    for (int i = 0; i < MATERIALS; i++) {
        vec2 apart = hue - materials[i].xy;
        float hue_error = trust * (dot(apart, apart) + square(apart.x + apart.y));
        float error = abs(middle - materials[i].z) - span;
        float alike = materials[i].w * ramp(SAME_BRIGHTNESS.y, SAME_BRIGHTNESS.x, error) *
                      ramp(SAME_HUE.y, SAME_HUE.x, hue_error);
        sum += vec4(materials[i].xyz, 1.0) * square(square(alike));
        greatest = max(greatest, alike);
    }
    sum /= max(sum.w, 1e-30);
    vec3 mean = vec3(sum.xy, 1.0 - sum.x - sum.y);
    return vec4(mean * (exp(sum.z) / luminance(mean)), greatest);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    vec4 own = fetch(image, pixel);
    vec3 color = own.rgb + darkest;
    float light = textureLod(matcap, 0.5 + 0.5 * here.normal.xy, 0.0).r;
    vec4 material = likely_material(color, light);
    vec3 unlit = mix(color / light, material.rgb, material.a);
    float least = decoded(mix(ambient, 1.0, SHADE_MARGIN));
    albedo = vec4(clamp((unlit - darkest) * exposure, 0.0, 1.0), own.a);
    covered_albedo = vec4(albedo.rgb, 1.0) * float(here.id > 0.0);
    diffuse = vec4(vec3(ramp(least, 1.0, decoded(luminance(color) / luminance(unlit)))), 1.0);
}
