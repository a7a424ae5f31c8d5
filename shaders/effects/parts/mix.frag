// Puts one more plan's parts into a picture. Each side's lines hang over the other side. They are
// laid on before the two are blended, so that a line on the border is whole, and is there once.
#include "lib/common.glsl"

// All of these have straight alpha: the picture so far with its lines, and this plan's.
uniform sampler2D below, below_lines, picture, lines;
uniform sampler2D mask;  // from mask.frag, or from cell_mask.frag if there are cells
uniform int cell;
uniform vec4 backing;  // premultiplied; it shows where this plan leaves its parts bare
layout(location = 0) out vec4 mixed;
layout(location = 1) out vec4 all_lines;

vec4 premultiplied(sampler2D image, ivec2 at) {
    vec4 texel = fetch(image, at);
    return vec4(texel.rgb, 1.0) * texel.a;
}

vec4 straight(vec4 color) { return vec4(color.rgb / max(color.a, 1e-6), color.a); }
vec4 over(vec4 top, vec4 bottom) { return top + bottom * (1.0 - top.a); }

bool has_line(ivec2 at) { return fetch(lines, at).a + fetch(below_lines, at).a > 0.0; }

// A style lights a pixel as the part at its centre, and counts on a line to hide the stairs. Where
// a border has no line, each side is read from the neighbour that is most nearly its own: first
// this plan's, and then the other.
ivec4 sides_of_border(ivec2 pixel, vec3 shares) {
    const ivec2 NEAREST_FIRST[8] = ivec2[](ivec2(-1, 0), ivec2(1, 0), ivec2(0, -1), ivec2(0, 1),
                                           ivec2(-1), ivec2(1), ivec2(1, -1), ivec2(-1, 1));
    ivec4 found = pixel.xyxy;
    vec2 purest = vec2(shares.x, 1.0 - shares.x) * vec2(shares.z, 1.0 - shares.z);
    bool is_border = shares.x > 0.0 && shares.x < 1.0 && shares.y == 1.0;
#pragma unroll 0
    for (int i = 0; i < 8 && is_border; i++) {
        ivec2 at = pixel + NEAREST_FIRST[i];
        vec3 other = fetch(mask, at).rgb;
        bool is_bare = other.y == 1.0 && !has_line(at) && !has_line(pixel);
        vec2 pure = vec2(other.x, 1.0 - other.x) * vec2(other.z, 1.0 - other.z) * float(is_bare);
        if (pure.x > purest.x) found.xy = at;
        if (pure.y > purest.y) found.zw = at;
        purest = max(purest, pure);
    }
    return found;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 shares = fetch(mask, pixel / cell).rgb;
    ivec4 sides = sides_of_border(pixel, cell == 1 ? shares : vec3(0.0));
    vec4 own = fetch(picture, sides.xy), other = premultiplied(below, sides.zw);
    // At a silhouette its alpha has the cover in it, which the mask is about to apply again.
    own = mix(backing, vec4(own.rgb, 1.0), min(own.a / max(shares.y, 1e-3), 1.0));
    vec4 own_lines = premultiplied(lines, pixel), other_lines = premultiplied(below_lines, pixel);
    mixed = straight(mix(over(own_lines, other), over(other_lines, own), shares.x));
    all_lines = straight(over(own_lines, other_lines));
}
