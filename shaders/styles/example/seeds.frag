// One level of seeds. Each texel is a cell of the page, and holds the seed that is nearest to its
// middle: where that is on the page, and the way from there to its patch of the painting.
//
// Seeds are jittered points of a lattice, on the page or in space. All else about a seed follows
// from its own place in the lattice, so the cells that find it agree.
#include "lib/painting.glsl"
#include "lib/surface.glsl"

uniform float spacing, cell;  // in pixels
uniform int salt;
out vec4 result;

// Three values in 0..1.
vec3 random_of(ivec3 key, int more) {
    uvec3 bits = uvec3(key) * 1664525u + uint(more) * 1013904223u;
    bits += bits.yzx * bits.zxy + uvec3(1u, 77u, 4099u);
    bits ^= bits >> 16;
    bits += bits.yzx * bits.zxy;
    bits ^= bits >> 15;
    return vec3(ivec3(bits * 0x045d9f3bu >> 8)) / exp2(24.0);
}

struct Seed {
    vec3 at;  // in the lattice's cells
    ivec3 key;
};

Seed nearest_seed(vec3 at, int family) {
    const float JITTER = 0.8;
    Seed best = Seed(at + 9.0, ivec3(0));
#pragma unroll 8
    for (int i = 0; i < (ON_SURFACE == 1 ? 8 : 4); i++) {
        ivec3 key = ivec3(floor(at)) + ivec3(i & 1, i >> 1 & 1, i >> 2);
        vec3 own = vec3(key) + JITTER * (random_of(key, family) - 0.5);
        if (distance(own, at) < distance(best.at, at)) best = Seed(own, key);
    }
    return best;
}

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
#if ON_SURFACE
    Surface here = surface_at(ivec2(start));
    if (here.id == 0.0) discard;
    // The lattice doubles as the surface recedes, so that seeds keep about their spacing.
    const float LATTICE_PHASE = 0.5;
    int octave = int(floor(log2(spacing * pixel_width(here.depth)) + LATTICE_PHASE));
    float side = exp2(float(octave));
    vec3 local = (view_to_local * vec4(view_position(start, here.depth), 1.0)).xyz;
    Seed seed = nearest_seed(local / side, salt + 8 * octave);
    vec3 position = (local_to_view * vec4(seed.at * side, 1.0)).xyz;
    // It is dropped onto the surface that it is seen against, or it would slide as that turns.
    vec2 page = page_position(position);
    Surface under = surface_at(ivec2(page));
    float height = dot(position - view_position(floor(page) + 0.5, under.depth), under.normal);
    if (under.id > 0.0 && abs(height) < side) position -= height * under.normal;
    page = page_position(position);
    seed.key += 1009 * octave;
#else
    Seed seed = nearest_seed(vec3(start / spacing, 0.0), salt + int(spacing));
    vec2 page = seed.at.xy * spacing;
#endif
    Wanted own = wanted_at(page);
    result = vec4(page, round(chosen_patch(page, own.is_there ? own : wanted, seed.key) - page));
}
