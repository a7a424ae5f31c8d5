// Adds one cell to the lines that are narrower than they should be. A surface's marks grow over
// what lies behind their owner. The lines of a PHOTO's finished cells grow to each side in turn.
#include "styles/pixel/marks.glsl"
#include "styles/pixel/widths.glsl"

uniform sampler2D marks, cells;
uniform int width_so_far;
out vec4 result;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    result = fetch(marks, at);
    for (int i = 0; i < 4; i++) {
        vec4 other = fetch(marks, at + (i < 2 ? ivec2(1, 0) : ivec2(0, 1)) * (i % 2 * 2 - 1));
#if PHOTO
        if (result.a < 1.0 && other.a == 1.0 && i % 2 == width_so_far % 2) result = other;
#else
        vec4 here = fetch(cells, at);
        bool is_behind = here.w == 0.0 || (here.w != other.z && here.x > other.w);
        bool grows = is_line(other.x) && cells_across(other.z) > float(width_so_far);
        if (!is_line(result.x) && grows && is_behind) result = other;
#endif
    }
}
