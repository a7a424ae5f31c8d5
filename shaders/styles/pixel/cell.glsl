// The pixels of one cell, and the edge that crosses it.
#include "lib/common.glsl"
#include "lib/view.glsl"

uniform sampler2D edge_points;
uniform int cell;

const int SIDE = 4;  // samples

ivec2 sample_pixel(int i) {
    vec2 within = VOTE == 1 ? (vec2(i % SIDE, i / SIDE) + 0.5) / float(SIDE) : vec2(0.5);
    return min(ivec2(gl_FragCoord.xy) * cell + ivec2(within * float(cell)), ivec2(page_size) - 1);
}

struct Edge {
    float span;      // its length in the cell, in cells
    vec2 at, light;  // a point on it, and the way to its lighter side
};

// An edge point belongs to the cell that its refined position lies in.
Edge edge_in_cell() {
    Edge edge = Edge(0.0, vec2(0.0), vec2(0.0));
#if GUIDED
    ivec2 corner = ivec2(gl_FragCoord.xy) * cell;
    int stride = 1 + cell / 65;
    for (int y = -1; y <= cell; y += stride) {
        for (int x = -1; x <= cell; x += stride) {
            vec4 point = fetch(edge_points, corner + ivec2(x, y));
            float angle = (point.w - 0.5) * 2.0 * PI;
            vec2 light = vec2(cos(angle), sin(angle));
            // Outlines lie on the dark side, which also settles edges exactly between two cells.
            vec2 at = vec2(x, y) + point.yz - 0.2 * float(cell) * light * float(cell < 6) - light * float(cell >= 6);
            if (point.x > 0.0 && at == clamp(at, 0.0, float(cell) - 1e-3)) {
                edge = Edge(edge.span + 1.0, edge.at + vec2(x, y) + point.yz, edge.light + light);
            }
        }
    }
    edge.at = edge.at / max(edge.span, 1.0) + vec2(corner);
    edge.span *= float(stride * stride) / float(cell) / (THIN == 1 ? 1.0 : 2.5);
#endif
    return edge;
}

bool on_dark_side(Edge edge, int i) { return dot(vec2(sample_pixel(i)) + 0.5 - edge.at, edge.light) <= 0.0; }
