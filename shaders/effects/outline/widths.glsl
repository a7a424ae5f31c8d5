// The width and colour of each object's outline: its material's own, or else the style's.
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/parts.glsl"

uniform float line_width;
uniform vec3 line_color;

const float MOST_GIVE = 3.0;  // line widths of depth by which a surface may yield to an outline

float width_for(float id) {
    return part_of(id).is_own ? line_width * widest_outline * outline_share(id) : 0.0;
}

// The same at a depth, where it may have thinned.
float width_at(float id, float depth) { return width_for(id) * receding_width(depth); }

vec3 color_for(float id) { return outline_color(id, line_color); }
