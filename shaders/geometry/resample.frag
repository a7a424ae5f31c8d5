// The surface at another size. Of the four nearest texels, those on the best-supported side of
// any edge are blended, so that no sample floats between two objects.
#include "lib/surface.glsl"

out vec4 result;

bool joined(vec4 a, vec4 b, float texel_pixels) {
    return a.w == b.w && abs(a.x - b.x) <= 6.0 * pixel_width(a.x) * texel_pixels &&
           dot(unpack_normal(a.yz), unpack_normal(b.yz)) > 0.8;
}

void main() {
    vec2 scale = vec2(textureSize(surface_texture, 0)) / page_size;
    vec2 at = gl_FragCoord.xy * scale - 0.5, part = fract(at);
    vec4 texels[4];
    float weights[4];
    for (int i = 0; i < 4; i++) {
        vec2 corner = vec2(i % 2, i / 2), weight = mix(1.0 - part, part, corner);
        texels[i] = fetch(surface_texture, ivec2(floor(at) + corner));
        weights[i] = weight.x * weight.y;
    }
    float most = 0.0;
    for (int i = 0; i < 4; i++) {
        vec4 sum = vec4(0.0);
        for (int k = 0; k < 4; k++) {
            if (k == i || joined(texels[i], texels[k], 1.0 / scale.y)) sum += vec4(texels[k].xyz, 1.0) * weights[k];
        }
        if (sum.w > most) {
            most = sum.w;
            result = vec4(sum.xyz / sum.w, texels[i].w);
        }
    }
}
