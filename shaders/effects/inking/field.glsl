// For a fast frame: lines on a coarse grid, in a form that the driver can filter. Each texel has
// the way to the nearest line's middle, in texels, and that line's weight. Zeros are no surface.
#include "lib/layout.glsl"

vec4 pack_field(vec2 way, float weight) {
    return vec4((way / NPR_FIELD_REACH + 1.0) * (127.0 / 255.0), weight, 1.0);
}

vec2 field_way(vec4 texel) {
    return NPR_FIELD_REACH * (texel.xy * (255.0 / 127.0) / max(texel.w, 1e-6) - 1.0);
}
