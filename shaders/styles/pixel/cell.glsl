// The pixels of one cell, and the edge that crosses it.
#include "lib/common.glsl"
#include "lib/view.glsl"

uniform sampler2D edge_points;
uniform int cell;

const int SIDE = NPR_FAST == 1 ? 2 : 4;  // samples along each side of a cell
const int CELL_SAMPLES = SIDE * SIDE;

ivec2 sample_pixel(int i) {
    vec2 within = VOTE == 1 ? (vec2(i % SIDE, i / SIDE) + 0.5) / float(SIDE) : vec2(0.5);
    return min(ivec2(gl_FragCoord.xy) * cell + ivec2(within * float(cell)), ivec2(page_size) - 1);
}

struct Edge {
    float span;      // its length in the cell, in cells
    vec2 at, light;  // a point on it, and the way to its lighter side
};

// An edgel belongs to the cell that it lies in, once it is moved a little toward its dark side.
// Outlines lie on that side, and the move also settles edges exactly between two cells.
bool is_in_cell(vec2 edgel, vec2 light) {
    const int SMALL_CELL = 6;            // From this size on, the move is one pixel.
    const float SMALL_CELL_NUDGE = 0.2;  // in cells
    vec2 at = edgel - SMALL_CELL_NUDGE * float(cell) * light * float(cell < SMALL_CELL) -
              light * float(cell >= SMALL_CELL);
    return at == clamp(at, 0.0, float(cell) - 1e-3);
}

Edge edge_in_cell() {
    Edge edge = Edge(0.0, vec2(0.0), vec2(0.0));
#if GUIDED
    const float WEAK_GRADE = 1.5 / 255.0;
    const int SPARSE_CELL = 65;  // From this size on, the search skips pixels.
    const float EDGE_THICKNESS = THIN == 1 ? 1.0 : 2.5;  // in pixels
    ivec2 corner = ivec2(gl_FragCoord.xy) * cell;
    int stride = 1 + cell / SPARSE_CELL, last = (cell + 1) / stride;
#pragma unroll 0
    for (int y = 0; y <= last; y++) {
#pragma unroll 0
        for (int x = 0; x <= last; x++) {
            ivec2 texel = stride * ivec2(x, y) - 1;
            vec4 edgel = fetch(edge_points, corner + texel);
            float angle = (edgel.w - 0.5) * 2.0 * PI;
            vec2 light = vec2(cos(angle), sin(angle));
            if (edgel.x > WEAK_GRADE && is_in_cell(vec2(texel) + edgel.yz, light)) {
                edge = Edge(edge.span + 1.0, edge.at + vec2(texel) + edgel.yz, edge.light + light);
            }
        }
    }
    edge.at = edge.at / max(edge.span, 1.0) + vec2(corner);
    edge.span *= float(stride * stride) / float(cell) / EDGE_THICKNESS;
#endif
    return edge;
}

bool on_dark_side(Edge edge, int i) {
    return dot(vec2(sample_pixel(i)) + 0.5 - edge.at, edge.light) <= 0.0;
}
