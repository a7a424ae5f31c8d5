// The paper, and pigment on it. Natural media share this.
#include "lib/background.glsl"
#include "lib/noise.glsl"
#include "lib/surface.glsl"

uniform sampler2D paper_tile;
uniform vec2 paper_origin;
uniform vec3 paper_color;
uniform float grain;  // how much the paper shows; 1 is usual

struct Paper {
    float tooth;  // height, -0.5..0.5
    float fibre;  // 0..1
    vec2 drift;   // where water runs, about -0.5..0.5
};

Paper paper_at(vec2 page) {
    const float TILE_SIDE = float(NPR_PAPER_SIDE);
    vec2 at = page / unit + TILE_SIDE * paper_origin;
    vec4 texel = npr_tile_lookup(paper_tile, at, NPR_PAPER_SIDE);
    return Paper(grain * (texel.r - 0.5), grain * texel.g, texel.ba - 0.5);
}

const float USUAL_RADIUS = 230.0;  // of a subject that fills the page, in reference pixels

// Where marks are fixed: on the surface if its depth is known, and otherwise on the page.
vec3 mark_position(vec2 page, float depth) {
#if ON_SURFACE
    return (view_to_local * vec4(view_position(page, depth), 1.0)).xyz;
#else
    const float PAGE_Z = 0.37;  // an arbitrary slice through the noise
    return vec3(page / (USUAL_RADIUS * unit), PAGE_Z);
#endif
}

// A place in the noise that makes marks uneven. As the surface comes nearer or recedes, the noise
// fades to the next octave, so that it keeps its size on the page and still does not slide.
struct Mark {
    vec3 at;
    float coarsening;  // toward the noise at half of `at`
};

Mark mark_at(vec2 page, float depth) {
    const float STEADY_OCTAVES = 0.7;  // to either side of the usual size, with no fading
    float octave = 0.0;
    if (ON_SURFACE == 1 && depth > 0.0) octave = log2(pixel_width(depth) * USUAL_RADIUS * unit);
    octave -= clamp(octave, -STEADY_OCTAVES, STEADY_OCTAVES);
    return Mark(mark_position(page, depth) * exp2(-floor(octave)), fract(octave));
}

// Blends two noises, and restores the contrast that blending loses.
vec2 faded_noise(vec2 from, vec2 to, float part) {
    return 0.5 + (mix(from, to, part) - 0.5) * inversesqrt(1.0 - 2.0 * part * (1.0 - part));
}

vec2 mark_noise(Mark mark, float frequency, vec3 shift) {
    vec3 at = frequency * mark.at;
    return faded_noise(noise(at + shift), noise(0.5 * at + shift), mark.coarsening);
}

vec2 rich_mark_noise(Mark mark, float frequency, float shift) {
    vec3 at = frequency * mark.at;
    return faded_noise(two_octave_noise(at + shift), two_octave_noise(0.5 * at + shift),
                       mark.coarsening);
}

// The picture, from the share of light that the pigment lets through. Unless the paper fills the
// frame, it lies only under the subject, and marks beyond that keep their own alpha.
vec4 on_paper(Paper paper, vec3 through, float cover) {
    const float TOOTH_LIGHTENING = 0.025, FIBRE_DARKENING = 0.02;
    vec3 bare = paper_color *
                (1.0 + TOOTH_LIGHTENING * paper.tooth - FIBRE_DARKENING * paper.fibre);
    if (FULL_PAPER == 1) return vec4(bare * through, 1.0);
    float clear = min(through.r, min(through.g, through.b));
    vec4 marks_alone = vec4(through - clear, 1.0 - clear);
    vec4 marks_on_paper = vec4(min(bare * through, 1.0), 1.0);
    return on_background(mix(marks_alone, marks_on_paper, cover));
}
