// The way from each pixel to its texel of the painting. It takes the patch of its nearest seed, at
// the coarsest level where that suits its guide.
#include "lib/painting.glsl"
#include "lib/paper.glsl"

uniform sampler2D seeds_0, seeds_1, seeds_2, seeds_3;  // see seeds.frag
uniform vec4 cells;
out vec4 result;

const float GOOD_ENOUGH = 0.13;

// That patch's offset, and its error here.
vec3 nearest_patch(sampler2D seeds, float cell, vec2 strayed, Wanted wanted) {
    ivec2 first = ivec2(floor(gl_FragCoord.xy / cell - 0.5));
    vec3 best = vec3(0.0, 0.0, 1e12);
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec4 seed = npr_nearest(seeds, first + ivec2(i & 1, i >> 1));
        vec2 way = seed.xy - gl_FragCoord.xy - strayed * cell;
        if (seed.xy != vec2(0.0) && dot(way, way) < best.z) best = vec3(seed.zw, dot(way, way));
    }
    return vec3(best.xy, best.z < 1e12 ? guide_error(wanted, gl_FragCoord.xy + best.xy) : 1e3);
}

vec3 better(vec3 coarse, vec3 fine) { return coarse.z < max(GOOD_ENOUGH, fine.z) ? coarse : fine; }

void main() {
    const float STRAYING = 0.7;     // of seams, in cells, so that they are not straight
    const float HOPELESS = 0.3;     // Past this error, the one texel that suits best is taken.
    Wanted wanted = wanted_at(gl_FragCoord.xy);
    if (!wanted.is_there) discard;
    Mark mark = mark_at(gl_FragCoord.xy, surface_at(ivec2(gl_FragCoord.xy)).depth);
    vec2 strayed = STRAYING * (noise(mark.at * (USUAL_RADIUS * unit / cells.z)) - 0.5);
    vec3 best = nearest_patch(seeds_0, cells.x, strayed, wanted);
    best = better(best, nearest_patch(seeds_1, cells.y, strayed, wanted));
    best = better(best, nearest_patch(seeds_2, cells.z, strayed, wanted));
    best = better(best, nearest_patch(seeds_3, cells.w, strayed, wanted));
    if (best.z >= HOPELESS) best.xy = round(texel_of(wanted.place) - gl_FragCoord.xy);
    result = vec4(best, 0.0);
}
