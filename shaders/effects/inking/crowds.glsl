// For a fast frame: lines that lie close together are thinned, so that paper shows between them.
// A speck with nothing round it fades.
#include "lib/common.glsl"

const float MOST_LINES = 8.0, TILE = 4.0;  // the second in pixels
#define CROWD_SIDE (TILE * float(CROWD_CELLS))

uniform sampler2D line_counts;  // see pooled_density.frag

vec2 lines_round() {
    vec2 place = gl_FragCoord.xy / TILE / vec2(textureSize(line_counts, 0));
    return MOST_LINES * textureLod(line_counts, place, 0.0).rg;
}

// 0 for a speck, and 1 for part of a stroke.
float in_company() {
    const vec2 SPECK_TO_STROKE = vec2(2.5, 5.0);  // pixels of line in the square
    return ramp(SPECK_TO_STROKE.x, SPECK_TO_STROKE.y, lines_round().g * CROWD_SIDE);
}

// What a line keeps of its width here, in pixels. It stands for `merged` lines that ran together.
float thinned(float width, float merged) {
    const float INKED_SHARE = 0.275;  // of the square that lines are counted in
    const float FREE_LINES = 0.9, THINNEST = 0.9, LEAST_KEPT = 0.55;
    const vec2 FEW_TO_MANY = vec2(2.5, 4.0), FEW_TO_GRILLE = vec2(5.5, 7.5);  // lines
    float lines = lines_round().r;
    float room = INKED_SHARE * CROWD_SIDE / max(lines, FREE_LINES);
    // Among many, the two sides of a spoke need not keep the weight of one outline each.
    merged = clamp(merged, 1.0, 2.0);
    float kept = LEAST_KEPT / mix(1.0, merged, ramp(FEW_TO_MANY.x, FEW_TO_MANY.y, lines));
    width = min(width, max(room, max(THINNEST, kept * width)));
    // In a grille, the lines on both sides of each bar would hide all of its colour. Bare paper has
    // none, and there a paler line would look broken.
#if ON_BARE_PAPER
    merged = 1.0;
#endif
    return width / mix(1.0, merged, ramp(FEW_TO_GRILLE.x, FEW_TO_GRILLE.y, lines));
}
