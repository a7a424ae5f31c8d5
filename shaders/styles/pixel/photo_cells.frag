// A cell of an image takes the colour that most of it has. One that an edge crosses takes the dark
// side's, and says in its second output how long that edge is.
#include "lib/cover.glsl"
#include "styles/pixel/cell.glsl"

uniform sampler2D photo;

layout(location = 0) out vec4 color;
layout(location = 1) out vec4 crossing;

void main() {
    vec4 seen[SIDE * SIDE], sum = vec4(0.0);
    for (int i = 0; i < SIDE * SIDE; i++) {
        seen[i] = vec4(fetch(photo, sample_pixel(i)).rgb, 1.0) * step(0.5, cover_at(sample_pixel(i)));
        sum += seen[i];
    }
    if (sum.a < 8.0) discard;
    Edge edge = edge_in_cell();
    vec4 dark = sum * 1e-4;
    for (int i = 0; i < SIDE * SIDE; i++) dark += seen[i] * float(on_dark_side(edge, i));
    vec3 mode = edge.span > 0.55 ? dark.rgb / dark.a : sum.rgb / sum.a;
    for (int pass = 0; pass < 2; pass++) {  // mean shift
        sum = vec4(mode, 1.0) * 1e-6;
        for (int i = 0; i < SIDE * SIDE; i++) sum += seen[i] / square(0.01 + dot(seen[i].rgb - mode, seen[i].rgb - mode));
        mode = sum.rgb / sum.a;
    }
    color = vec4(mode, 1.0);
    crossing = vec4(0.5 * edge.span);
}
