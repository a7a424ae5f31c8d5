// The offset from a pixel to the edgel of its nearest line, stored with a byte for each axis.
const int NO_OFFSET_BYTE = 128;

// `line` is a texel that line_cover.frag wrote.
ivec2 offset_to_edgel(vec3 line) { return ivec2(line.gb * 255.0 + 0.5) - NO_OFFSET_BYTE; }
