// How the normal turns across the page: the symmetric tensor (xx, yy, xy) in radians for each
// reference pixel, positive where the surface is hollow. Creases and steps do not count.
#include "lib/common.glsl"
#include "lib/view.glsl"

uniform sampler2D form;
uniform int reach;
out vec4 result;

vec3 turn(ivec2 pixel, ivec2 offset, vec4 centre) {
    vec4 tap = fetch(form, pixel + offset * reach);
    bool joined = tap.w > 0.0 && abs(tap.w - centre.w) < 5.0 * pixel_width(centre.w) * float(reach);
    return joined && dot(tap.xyz, centre.xyz) > 0.72 ? tap.xyz - centre.xyz : vec3(0.0);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 centre = fetch(form, pixel);
    result = vec4(0.0);
    if (centre.w == 0.0) return;
    vec3 dx = turn(pixel, ivec2(1, 0), centre) - turn(pixel, ivec2(-1, 0), centre);
    vec3 dy = turn(pixel, ivec2(0, 1), centre) - turn(pixel, ivec2(0, -1), centre);
    // The page's y runs down and the normal's runs up.
    result = vec4(vec3(-dx.x, dy.y, 0.5 * (dx.y - dy.x)) * unit / float(2 * reach), 1.0);
}
