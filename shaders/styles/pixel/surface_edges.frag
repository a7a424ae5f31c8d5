// Marks cells from their four neighbours: (mark, and the swatch, id and depth of a line's owner).
// Outlines go on the cell behind, so thin parts keep their colour and corners are not doubled.
#include "lib/parts.glsl"
#include "lib/surface.glsl"
#include "styles/pixel/marks.glsl"
#include "styles/pixel/widths.glsl"

uniform sampler2D cells, looks, front_ids, glass_objects;
uniform int cell;
uniform float detail;
out vec4 result;

vec3 position_of(ivec2 at, vec4 texel) {
    return view_position((vec2(at) + 0.5) * float(cell), texel.x);
}

// Whether a neighbour overlaps this cell. It is `gap` nearer, and stands `rise` off this cell's
// tangent plane and `fall` off its own, in cell widths. On a floor at any slant those two are 0.
bool is_in_front(bool same_object, float gap, float rise, float fall) {
    const float LEAST_OWN_GAP = 2.0, LEAST_OWN_RISE = 1.8, LEAST_OTHER_RISE = 0.45;
    return same_object ? gap > LEAST_OWN_GAP && rise > LEAST_OWN_RISE
                       : gap > 0.0 && max(rise, abs(fall)) > LEAST_OTHER_RISE;
}

// The normal turns sharply toward one neighbour, and hardly at all toward the opposite one.
bool is_crease(vec3 normal, vec3 other_normal, vec3 opposite_normal, float gap) {
    const float SHARP_COSINE = 0.75, FLAT_COSINE = 0.95, DEEPEST_STEP = 3.0;
    float sharp = detail < 0.5 ? mix(-1.0, SHARP_COSINE, 2.0 * detail)
                               : mix(SHARP_COSINE, FLAT_COSINE, 2.0 * detail - 1.0);
    return dot(normal, other_normal) < sharp &&
           dot(normal, opposite_normal) > FLAT_COSINE && abs(gap) < DEEPEST_STEP;
}

// Whether a cell of glass borders on another thing. Against nothing, it has a silhouette.
bool is_rim_of_glass(ivec2 at) {
    bool borders = false;
#if GLASS
    ivec2 last = textureSize(cells, 0) - 1;
    float own = fetch(front_ids, at * cell + cell / 2).r;
    for (int i = 0; i < 4; i++) {
        ivec2 way = (i < 2 ? ivec2(1, 0) : ivec2(0, 1)) * (i % 2 * 2 - 1);
        float other = fetch(front_ids, clamp(at + way, ivec2(0), last) * cell + cell / 2).r;
        borders = borders || (other > 0.0 && other != own);
    }
    int index = int(own - 1.0);
    ivec2 entry = ivec2(index % NPR_OBJECTS_IN_A_ROW, index / NPR_OBJECTS_IN_A_ROW);
    borders = borders && own > 0.0 && fetch(glass_objects, entry).r > 0.0;
#endif
    return borders;
}

void main() {
    const float TIE_BREAK = 1e-4;
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 here = fetch(cells, at);
    vec3 normal = unpack_normal(here.yz), position = position_of(at, here);
    float nearest = 1e30, crease = 0.0;
    result = vec4(0.0);
    for (int i = 0; i < 4; i++) {
        ivec2 way = (i < 2 ? ivec2(1, 0) : ivec2(0, 1)) * (i % 2 * 2 - 1);
        vec4 other = fetch(cells, at + way), opposite = fetch(cells, at - way);
        if (other.w == 0.0) continue;
        vec3 other_normal = unpack_normal(other.yz), step = position_of(at + way, other) - position;
        float width = float(cell) * pixel_width(other.x);
        float rise = dot(step, normal) / width, fall = dot(step, other_normal) / width;
        float gap = (here.x - other.x) / width;
        bool empty = here.w == 0.0, same_object = here.w == other.w;
        if ((empty || is_in_front(same_object, gap, rise, fall)) && other.x < nearest) {
            nearest = other.x;
            result = vec4(empty ? SILHOUETTE : OVERLAP, fetch(looks, at + way).z, other.wx);
        }
        if (same_object && is_crease(normal, other_normal, unpack_normal(opposite.yz), gap)) {
            // Only one side of a crease is marked: the lighter of a ridge, the darker of a hollow.
            float lighter = fetch(looks, at).x - fetch(looks, at + way).x;
            lighter += TIE_BREAK * float(way.x + way.y);
            bool ridge = fall > rise;
            if (ridge ? lighter > 0.0 : lighter < 0.0) crease = ridge ? RIDGE : HOLLOW;
        }
    }
    if (result.x != SILHOUETTE && is_rim_of_glass(at)) {
        result = vec4(OVERLAP, fetch(looks, at).z, here.wx);
    }
    if (!part_of(result.z).is_own || cells_across(result.z) == 0.0) result.x = 0.0;
    if (result.x == 0.0) result.x = crease;
}
