// How crowded the lines are: 0 where they are far apart, and 1 where they are so close that full
// widths would run together.
#include "lib/view.glsl"

uniform sampler2D crowding_texture;

float crowding_at(vec2 page) { return textureLod(crowding_texture, page / page_size, 0.0).r; }
float crowding() { return crowding_at(gl_FragCoord.xy); }
