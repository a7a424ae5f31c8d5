// A cell of an image takes the colour that most of it has. One that an edge crosses takes the dark
// side's, and says in its second output how long that edge is.
#include "lib/cover.glsl"
#include "styles/pixel/cell.glsl"
#include "styles/pixel/span.glsl"

uniform sampler2D photo;

layout(location = 0) out vec4 color;
layout(location = 1) out vec4 crossing;

// One step of mean shift toward the commonest colour.
vec3 shifted(vec3 mode, vec4 seen[CELL_SAMPLES]) {
    const float SQUARED_BANDWIDTH = 0.01;
    vec4 sum = vec4(mode, 1.0) * 1e-6;
    for (int i = 0; i < CELL_SAMPLES; i++) {
        vec3 change = seen[i].rgb - mode;
        sum += seen[i] / square(SQUARED_BANDWIDTH + dot(change, change));
    }
    return sum.rgb / sum.a;
}

void main() {
    const float LEAST_FILLED = 0.5 * float(CELL_SAMPLES);
    const int MEAN_SHIFTS = 2;
    vec4 seen[CELL_SAMPLES], sum = vec4(0.0);
    for (int i = 0; i < CELL_SAMPLES; i++) {
        ivec2 pixel = sample_pixel(i);
        seen[i] = vec4(fetch(photo, pixel).rgb, 1.0) * step(0.5, cover_at(pixel));
        sum += seen[i];
    }
    if (sum.a < LEAST_FILLED) discard;
    Edge edge = edge_in_cell();
    vec4 dark = sum * 1e-4;
    for (int i = 0; i < CELL_SAMPLES; i++) dark += seen[i] * float(on_dark_side(edge, i));
    vec3 mode = edge.span > CROSSING_SPAN ? dark.rgb / dark.a : sum.rgb / sum.a;
    for (int pass = 0; pass < MEAN_SHIFTS; pass++) mode = shifted(mode, seen);
    color = vec4(mode, 1.0);
    crossing = vec4(edge.span / LONGEST_SPAN);
}
