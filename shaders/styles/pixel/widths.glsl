#include "lib/objects.glsl"

uniform float line_cells;

// The width of an object's outline. Only a width of 0 rounds to no cells.
float cells_across(float id) {
    float width = line_cells * widest_outline * outline_share(id);
    return width > 0.0 ? max(floor(width + 0.5), 1.0) : 0.0;
}
