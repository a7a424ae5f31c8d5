// Marks cells from their four neighbours: (mark, the swatch of an outline's owner), in bytes.
// Outlines go on the cell behind, so thin parts keep their colour and corners are not doubled.
#include "lib/surface.glsl"

uniform sampler2D cells, looks;
uniform int cell;
out vec4 result;

// SILHOUETTE, OVERLAP, RIDGE and HOLLOW are defined by the caller.

vec3 position_of(ivec2 at, vec4 texel) { return view_position((vec2(at) + 0.5) * float(cell), texel.x); }

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 here = fetch(cells, at);
    vec3 normal = unpack_normal(here.yz), position = position_of(at, here);
    float nearest = 1e30, crease = 0.0;
    result = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        ivec2 way = (i < 2 ? ivec2(1, 0) : ivec2(0, 1)) * (i % 2 * 2 - 1);
        vec4 other = fetch(cells, at + way), beyond = fetch(cells, at - way);
        if (other.w == 0.0) continue;
        vec3 other_normal = unpack_normal(other.yz), step = position_of(at + way, other) - position;
        float width = float(cell) * pixel_width(other.x);
        // How far the neighbour stands off both tangent planes; nothing, on a floor at any slant.
        float rise = dot(step, normal) / width, fall = dot(step, other_normal) / width;
        float gap = (here.x - other.x) / width;
        bool in_front = here.w != other.w ? gap > 0.0 && max(rise, abs(fall)) > 0.45 : gap > 2.0 && rise > 1.8;
        if ((here.w == 0.0 || in_front) && other.x < nearest) {
            nearest = other.x;
            result.xy = vec2((here.w == 0.0 ? SILHOUETTE : OVERLAP) / 255.0, fetch(looks, at + way).z);
        }
        bool sharp = dot(normal, other_normal) < 0.75 && dot(normal, unpack_normal(beyond.yz)) > 0.95;
        if (here.w == other.w && sharp && abs(gap) < 3.0) {
            // Only one side of a crease is marked: the lighter of a ridge, the darker of a hollow.
            float lighter = fetch(looks, at).x - fetch(looks, at + way).x + 1e-4 * float(way.x + way.y);
            if (fall > rise ? lighter > 0.0 : lighter < 0.0) crease = fall > rise ? RIDGE : HOLLOW;
        }
    }
    if (result.x == 0.0) result.x = crease / 255.0;
}
