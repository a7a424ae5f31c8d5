// How crowded the lines are: 0 where they are far apart, and 1 where they are so close that full
// widths would run together.
#include "lib/view.glsl"

uniform sampler2D line_density_texture;

float line_density_at(vec2 page) {
    return textureLod(line_density_texture, page / page_size, 0.0).r;
}
float line_density() { return line_density_at(gl_FragCoord.xy); }
