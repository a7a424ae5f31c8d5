// A pixel artist works in clusters. Each cell's light is evened out over its own face, and a cell
// that stands alone in its colour or its highlight joins its neighbours, unless it is a feature.
// It rewrites the `look` of surface_cells.frag, with 0.5 in alpha where there must be no dither.
#include "lib/packing.glsl"
#include "lib/skin.glsl"
#include "lib/view.glsl"

uniform sampler2D cells, looks, swatches;
uniform int cell;
out vec4 result;

const int REACH = NPR_FAST == 1 ? 1 : 2, SIDE = 2 * REACH + 1;

vec3 swatch_of(vec4 look) { return fetch(swatches, ivec2(255.0 * look.z + 0.5, 0)).rgb; }

bool is_joined(vec4 here, vec4 other, float apart) {
    const float DEEPEST_STEP = 2.5;  // in cell widths
    float step = DEEPEST_STEP * apart * float(cell) * pixel_width(here.x);
    return other.w == here.w && abs(other.x - here.x) <= step;
}

// Diffuse light and the highlight. A crease or a shadow's border is not smoothed over.
vec2 even_light(ivec2 at, vec4 here, vec4 look) {
    const float CREASE_TURN = 0.27, SHADOW_STEP = 0.42;  // the first is of the packed normal
    vec3 sum = vec3(0.0);
#pragma unroll 9
    for (int i = 0; i < SIDE * SIDE; i++) {
        ivec2 way = ivec2(i % SIDE, i / SIDE) - REACH;
        vec4 other = npr_nearest(cells, at + way), seen = npr_nearest(looks, at + way);
        vec4 opposite = npr_nearest(cells, at - way);
        // Taps count in pairs, so that a steady slope of light stays as it is.
        bool counts = is_joined(here, other, length(vec2(way))) && opposite.w == here.w &&
                      distance(here.yz, other.yz) < CREASE_TURN &&
                          abs(seen.x - look.x) < SHADOW_STEP;
        sum += counts ? vec3(seen.xy - look.xy, 1.0) / (1.0 + 0.6 * dot(vec2(way), vec2(way))) :
               vec3(0.0);
    }
    return look.xy + sum.xy / sum.z;
}

// The swatch that most of its neighbours have, if few have its own and the two are not far apart.
float common_swatch(ivec2 at, vec4 here, vec4 look) {
    const float FEATURE_CONTRAST = 0.27;  // in grey
    float near[8], best = look.z;
    int own = 0, most = 0;
#pragma unroll 8
    for (int i = 0; i < 8; i++) {
        int place = i + int(i > 3);
        ivec2 other = at + ivec2(place % 3, place / 3) - 1;
        near[i] = is_joined(here, npr_nearest(cells, other), 1.5) ? npr_nearest(looks, other).z :
                  -1.0;
        own += int(near[i] == look.z);
    }
#pragma unroll 8
    for (int i = 0; i < 8; i++) {
        int count = 0;
#pragma unroll 8
        for (int k = 0; k < 8; k++) count += int(near[k] == near[i]);
        if (near[i] >= 0.0 && count > most) most = count, best = near[i];
    }
    float contrast = abs(luminance(swatch_of(vec4(best)) - swatch_of(look)));
    return own < 3 && most > own + 1 && contrast < FEATURE_CONTRAST ? best : look.z;
}

void main() {
    // A face is lit whatever is over it, and an unlit texture has its shade painted on.
    const vec2 SHADE_AND_LIGHT = vec2(0.4, 0.78);
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 here = npr_nearest(cells, at), look = npr_nearest(looks, at);
    if (here.w == 0.0) discard;
    result = vec4(even_light(at, here, look), PLAIN == 1 ? look.z : common_swatch(at, here, look),
                  1.0);
    if (is_unlit(here.w) || skin_share(here.w, swatch_of(result)) > 0.5) {
        result = vec4(look.w > 0.75 ? SHADE_AND_LIGHT.y : SHADE_AND_LIGHT.x, 0.0, result.z, 0.5);
    }
}
