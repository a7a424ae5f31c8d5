// One level of seeds. Each texel is a cell of the page, and holds the seed that is nearest to its
// middle: where that is on the page, and the way from there to its patch of the painting.
#include "lib/painting.glsl"
#include "lib/seeds.glsl"

uniform float spacing, cell;  // in pixels
out vec4 result;

// The error of a patch at its seed and at four places round it.
float patch_error(Wanted wanted[5], vec2 taps[5], vec2 texel) {
    const float MOST_ERROR = 0.25;  // A place that the patch will not cover has no more say.
    float sum = 2.0 * guide_error(wanted[0], texel);
#pragma unroll 4
    for (int i = 1; i < 5; i++) {
        sum += wanted[i].is_there ? min(guide_error(wanted[i], texel + taps[i]), MOST_ERROR) : 0.0;
    }
    return sum / 6.0;
}

// A seed chooses among points of its own that are fixed in the painting. So its patch stays the
// same while the surface turns a little, and the seeds on a flat face all choose differently.
vec2 chosen_patch(vec2 page, Wanted own, ivec3 key) {
    const vec2 CHOICE_SPACING = vec2(0.2, 0.36);  // in radii, on a curved surface and a flat one
    const float WHIM = 0.05, FLAT_ERROR = 0.02;
    const float TAP = 0.4;                           // in spacings
    vec2 taps[5] = vec2[](vec2(0), vec2(1, 0), vec2(-1, 0), vec2(0, 1), vec2(0, -1));
    Wanted wanted[5];
    wanted[0] = own;
    int alike = 0;
#pragma unroll 4
    for (int i = 1; i < 5; i++) {
        taps[i] *= TAP * spacing;
        wanted[i] = wanted_at(page + taps[i]);
        alike += int(distance(wanted[i].place, own.place) < FLAT_ERROR);
    }
    float apart = alike > 2 ? CHOICE_SPACING.y : CHOICE_SPACING.x;
    vec2 origin = random_of(key, salt + 1).xy, best = texel_of(own.place);
    ivec2 middle = ivec2(round(own.place / apart - origin));
    float least = 1e9;
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        ivec2 choice = middle + ivec2(i % 3, i / 3) - 1;
        vec3 chance = random_of(key + ivec3(131 * choice, 0), salt + 2);
        vec2 texel = texel_of((vec2(choice) + origin + 0.6 * (chance.xy - 0.5)) * apart);
        float error = patch_error(wanted, taps, texel) + WHIM * chance.z;
        best = error < least ? texel : best;
        least = min(error, least);
    }
    return best;
}

void main() {
    vec2 middle = gl_FragCoord.xy * cell;
    // A cell at the subject's edge has it at a corner, if not in the middle.
    vec2 start = middle;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec2 corner = middle + 0.5 * cell * vec2(2 * ivec2(i & 1, i >> 1) - 1);
        start = wanted_at(start).is_there ? start : corner;
    }
    Wanted wanted = wanted_at(start);
    if (!wanted.is_there) discard;
    if (ON_SURFACE == 1 && surface_at(ivec2(start)).id == 0.0) discard;
    Seed seed = nearest_seed(start, spacing);
    vec2 page = seed.page;
    Wanted own = wanted_at(page);
    result = vec4(page, round(chosen_patch(page, own.is_there ? own : wanted, seed.key) - page));
}
