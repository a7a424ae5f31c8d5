// For a fast frame: the mean of the cracks in each cell, and in blue whether it has any. A cell is
// as large as a tile, and has the tile's first corner in its middle.
uniform sampler2D cracks;
out vec4 result;

void main() {
    vec2 middle = floor(gl_FragCoord.xy) * float(TILE_SIDE), texel = 1.0 / vec2(textureSize(cracks, 0));
    vec2 sum = vec2(0.0);
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        sum += textureLod(cracks, (middle + 2.0 * vec2(i % 2, i / 2) - 1.0) * texel, 0.0).rg;
    }
    result = vec4(0.25 * sum, sum.r + sum.g > 0.0, 0.0);
}
