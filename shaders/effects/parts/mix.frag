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

vec4 premultiplied(sampler2D image) {
    vec4 texel = fetch(image, ivec2(gl_FragCoord.xy));
    return vec4(texel.rgb, 1.0) * texel.a;
}

vec4 straight(vec4 color) { return vec4(color.rgb / max(color.a, 1e-6), color.a); }
vec4 over(vec4 top, vec4 bottom) { return top + bottom * (1.0 - top.a); }

void main() {
    vec2 shares = fetch(mask, ivec2(gl_FragCoord.xy) / cell).rg;
    vec4 own = fetch(picture, ivec2(gl_FragCoord.xy));
    // At a silhouette its alpha has the cover in it, which the mask is about to apply again.
    own = mix(backing, vec4(own.rgb, 1.0), min(own.a / max(shares.y, 1e-3), 1.0));
    vec4 own_lines = premultiplied(lines), other_lines = premultiplied(below_lines);
    mixed = straight(mix(over(own_lines, premultiplied(below)), over(other_lines, own), shares.x));
    all_lines = straight(over(own_lines, other_lines));
}
