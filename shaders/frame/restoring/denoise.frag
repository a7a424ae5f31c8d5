// One round of Dammertz, Sewtz, Hanika and Lensch, "Edge-Avoiding A-Trous Wavelet Transform for
// Fast Global Illumination Filtering": colour is averaged over what has the same object, normal and
// albedo, and differs by no more than noise would.
#include "lib/surface.glsl"

uniform sampler2D image;
uniform int stride;
uniform float spread;  // the difference of colour at which a neighbour stops counting
out vec4 result;

// A neighbour stops counting at this cosine between normals, or this distance between albedos.
const float SAME_FACING = 0.9, SAME_ALBEDO = 0.06;
const float FULL_WEIGHT_SPREAD = 0.5;  // the share of `spread` within which it counts fully

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    vec4 own = fetch(image, pixel), sum = vec4(0.0);
    vec3 albedo = fetch(albedo_texture, pixel).rgb;
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        ivec2 way = ivec2(i % 3 - 1, i / 3 - 1), at = pixel + way * stride;
        Surface there = surface_at(at);
        vec3 color = fetch(image, at).rgb;
        float weight = float((2 - abs(way.x)) * (2 - abs(way.y)) * int(there.id == here.id));
        weight *= ramp(SAME_FACING, 1.0, dot(here.normal, there.normal));
        weight *= ramp(SAME_ALBEDO, 0.0, distance(fetch(albedo_texture, at).rgb, albedo));
        weight *= ramp(spread, FULL_WEIGHT_SPREAD * spread, distance(color, own.rgb));
        sum += vec4(color, 1.0) * weight;
    }
    result = here.id > 0.0 ? vec4(sum.rgb / sum.a, own.a) : own;
}
