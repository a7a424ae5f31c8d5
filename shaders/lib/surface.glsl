// What is seen at each pixel. With SAMPLES 2 there are also samples at the sides and corners of
// every pixel; with 1 the neighbouring samples are the neighbouring pixels.
#include "lib/common.glsl"
#include "lib/packing.glsl"
#include "lib/view.glsl"

// A texel of these is depth, packed normal and id. They are one texture unless CENTRES_APART. Then
// surface_texture has only the pixels' centres, and edge_sample_texture only the samples of edge
// pixels, so it is for passes drawn within the edge tiles. sample_texture has every sample, and
// reading it costs the rasteriser twice the work.
uniform sampler2D surface_texture, sample_texture, edge_sample_texture;
// Red is the terminator offset. If CENTRES_APART, green is how many sixths of the pixel are
// covered, and blue is the number of a covered corner.
uniform sampler2D extras_texture;
uniform sampler2D albedo_texture;  // sRGB
uniform sampler2D npr_mean_albedo;  // see frame/mean_albedo.frag
uniform float depth_noise;         // of a sensor, in planar depth

struct Surface {
    float depth;  // 0 where there is nothing
    vec3 normal;
    float id;
};

ivec2 centre_sample(ivec2 pixel) { return pixel * SAMPLES + (SAMPLES - 1); }

// The corners are numbered 0 to 3, row by row.
ivec2 corner_sample(ivec2 pixel, int i) {
    return centre_sample(pixel) + 2 * ivec2(i & 1, i >> 1) - 1;
}

// Of surface_texture and extras_texture.
ivec2 npr_centre_texel(ivec2 pixel) {
#ifdef CENTRES_APART
    if (CENTRES_APART == 1) return pixel;
#endif
    return centre_sample(pixel);
}

vec4 at_centre(sampler2D image, ivec2 pixel) { return fetch(image, npr_centre_texel(pixel)); }

vec4 npr_surface_texel(ivec2 pixel) {
    return npr_nearest(surface_texture, npr_centre_texel(pixel));
}

// The share of a pixel that stands for the sample at this offset from its centre.
float tent_weight(int x, int y) {
    const int TENT_SUM = SAMPLES * SAMPLES * SAMPLES * SAMPLES;
    return float((SAMPLES - abs(x)) * (SAMPLES - abs(y))) / float(TENT_SUM);
}

Surface unpack_surface(vec4 texel) { return Surface(texel.x, unpack_normal(texel.yz), texel.w); }
Surface surface_sample(ivec2 at) { return unpack_surface(npr_nearest(sample_texture, at)); }
Surface surface_at(ivec2 pixel) { return unpack_surface(npr_surface_texel(pixel)); }

// The nearest of what is in and round an edge pixel: the owner of a line that passes there.
Surface front_surface(ivec2 pixel) {
    vec4 front = npr_nearest(edge_sample_texture, centre_sample(pixel));
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec4 other = npr_nearest(edge_sample_texture, corner_sample(pixel, i));
        if (other.w > 0.0 && (front.w == 0.0 || other.x < front.x)) front = other;
    }
    return unpack_surface(front);
}

vec3 albedo_sample(ivec2 at) {
    vec4 texel = fetch(albedo_texture, at);
    return PREMULTIPLIED == 1 ? texel.rgb / max(texel.a, 1e-3) : texel.rgb;
}

vec3 albedo_at(ivec2 pixel) { return albedo_sample(centre_sample(pixel)); }

// The mean sRGB albedo over the part of a pixel that is covered.
vec3 mean_albedo(ivec2 pixel) {
#if SAMPLES == 2 && !PLAIN
    vec4 texel = fetch(npr_mean_albedo, pixel);
    return texel.rgb + (1.0 - texel.a);
#else
    return albedo_at(pixel);
#endif
}
