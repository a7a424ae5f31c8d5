// Small helpers that most shaders want.
const float PI = 3.14159265;

float saturate(float x) { return clamp(x, 0.0, 1.0); }
float square(float x) { return x * x; }

// 0 at `from`, 1 at `to`, and straight between them.
float ramp(float from, float to, float x) { return saturate((x - from) / (to - from)); }

// Rec. 709 weights.
float luminance(vec3 color) { return dot(color, vec3(0.2126, 0.7152, 0.0722)); }

// The sRGB transfer functions.
vec3 to_linear(vec3 c) {
    return mix(c / 12.92, pow((c + 0.055) / 1.055, vec3(2.4)), greaterThan(c, vec3(0.04045)));
}

vec3 to_srgb(vec3 c) {
    c = clamp(c, 0.0, 1.0);
    return mix(c * 12.92, 1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, greaterThan(c, vec3(0.0031308)));
}

// A texel, or the nearest one if `at` is outside.
vec4 fetch(sampler2D image, ivec2 at) {
    return texelFetch(image, clamp(at, ivec2(0), textureSize(image, 0) - 1), 0);
}

// A filtered value at a position in texels.
vec4 lookup(sampler2D image, vec2 at) {
    return textureLod(image, at / vec2(textureSize(image, 0)), 0.0);
}
