// Edgels on the edges of colour in an albedo.
#include "effects/inking/color_edges.glsl"
#include "lib/line_density.glsl"
#include "lib/focus.glsl"
#include "lib/surface.glsl"

uniform float threshold;
out vec4 result;

void main() {
    const float SOLID_ALPHA = 0.99, DENSITY_PENALTY = 0.7;
    const vec2 WEAK_TO_FULL = vec2(0.5, 3.0);  // in thresholds
    vec4 own = fetch(image, ivec2(gl_FragCoord.xy));
    if (own.a < SOLID_ALPHA) discard;
    ColorEdge edge = find_color_edge(own.rgb);
    float needed = threshold * (1.0 + DENSITY_PENALTY * line_density());
    float detail = receding_detail(surface_at(ivec2(gl_FragCoord.xy)).depth);
    float strength = detail * max(edge.border, edge.line) / needed;
    result = pack_edgel(edge.offset, edge.across, ramp(WEAK_TO_FULL.x, WEAK_TO_FULL.y, strength));
}
