// What this plan is told about each part, where `parts` was given. See _frame/part_rows.py.
#include "lib/common.glsl"
#include "lib/layout.glsl"

uniform sampler2D part_table;
uniform int part_count;

struct Part {
    bool is_own;  // This plan draws it.
    bool is_kin;  // It is in this plan's style.
    float rank;
    vec2 tones;  // in light and in shade; negative if left to the style
};

Part part_of(float id) {
#if NPR_PARTS
    int index = min(int(id), part_count - 1);
    vec4 texel =
        npr_nearest(part_table, ivec2(index % NPR_OBJECTS_IN_A_ROW, index / NPR_OBJECTS_IN_A_ROW));
    return Part(texel.x > 1.5, texel.x > 0.5, texel.y, texel.zw);
#else
    return Part(true, true, 0.0, vec2(-1.0));
#endif
}
