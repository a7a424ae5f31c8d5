// Dithering by a tile of thresholds, as _pixel/dither.py does it for a palette.
#include "lib/common.glsl"

uniform sampler2D thresholds;
uniform ivec2 tile_origin;  // the cell where the tile starts, less some whole tiles
uniform int entry;          // cells to an entry of the tile
uniform float strength;

// The values of DITHERED: where the dither is applied.
#define NOWHERE 0
#define ON_GRADIENTS 1
#define EVERYWHERE 2

// A gradient is slow enough if it changes from cell to cell by less than this share of a step.
const float SLOW_CHANGE = 0.16;
const ivec2 NEIGHBOURS[4] = ivec2[](ivec2(-1, 0), ivec2(1, 0), ivec2(0, -1), ivec2(0, 1));

// How far toward the lighter of two colours this cell must be to take it.
float dither_cut() {
    ivec2 at = (ivec2(gl_FragCoord.xy) - tile_origin) / entry % textureSize(thresholds, 0);
    return 0.5 + (fetch(thresholds, at).r - 0.5) * strength;
}
