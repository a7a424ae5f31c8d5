// For a fast frame: the mean of the cracks in each cell, as they crowd other lines. Blue is whether
// it has any, and alpha their plain mean. A cell is as large as a tile, and has the tile's first
// corner in its middle.
uniform sampler2D cracks;
out vec4 result;

void main() {
    // Of the widest. A thinner line counts for less, so that hairlines do not thin an outline.
    const float FULL_WIDTH = 0.4;
    vec2 middle = floor(gl_FragCoord.xy) * float(TILE_SIDE);
    vec2 texel = 1.0 / vec2(textureSize(cracks, 0));
    vec4 sum = vec4(0.0);
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        sum += textureLod(cracks, (middle + 2.0 * vec2(i % 2, i / 2) - 1.0) * texel, 0.0);
    }
    vec2 crowding = min(sum.rg, sum.ba / FULL_WIDTH);
    result = vec4(0.25 * crowding, sum.r + sum.g > 0.0, 0.25 * length(sum.rg));
}
