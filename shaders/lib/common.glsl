// Small helpers that most shaders want.
const float PI = 3.14159265;

float saturate(float x) { return clamp(x, 0.0, 1.0); }
float square(float x) { return x * x; }

// 0 at `from`, 1 at `to`, and straight between them.
float ramp(float from, float to, float x) { return saturate((x - from) / (to - from)); }

// From x toward y. Written with a constructor, the turn of a turned and scaled vector comes out
// wrong on NVIDIA's driver 580.
vec2 npr_quarter_turn(vec2 v) { return v.yx * vec2(-1.0, 1.0); }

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

// The same from a texture that is not filtered, as no target of floats is. llvmpipe samples
// such a texture in half the time that it takes to fetch from it.
vec4 npr_nearest(sampler2D image, ivec2 at) {
    return textureLod(image, (vec2(at) + 0.5) * (1.0 / vec2(textureSize(image, 0))), 0.0);
}

// Blends the four texels round `at`: those from `low` to `high`. Drivers' own filtering of 8-bit
// texels differs by up to two levels, which is enough to move a line or a brush stroke.
vec4 npr_bilinear(sampler2D image, ivec2 low, ivec2 high, vec2 share) {
    vec4 a = texelFetch(image, low, 0), b = texelFetch(image, ivec2(high.x, low.y), 0);
    vec4 c = texelFetch(image, ivec2(low.x, high.y), 0), d = texelFetch(image, high, 0);
    return mix(mix(a, b, share.x), mix(c, d, share.x), share.y);
}

// A filtered value at a position in texels.
vec4 lookup(sampler2D image, vec2 at) {
    ivec2 last = textureSize(image, 0) - 1;
    vec2 inside = clamp(at - 0.5, vec2(0.0), vec2(last));
    ivec2 low = ivec2(inside);
    return npr_bilinear(image, low, min(low + 1, last), inside - vec2(low));
}

// The same from a tile that repeats, whose side is a power of two.
vec4 npr_tile_lookup(sampler2D tile, vec2 at, int side) {
    vec2 corner = floor(at - 0.5);
    ivec2 low = ivec2(corner);
    return npr_bilinear(tile, low & (side - 1), (low + 1) & (side - 1), at - 0.5 - corner);
}
