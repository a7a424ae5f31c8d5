// Edgels where a classic gradient operator finds an edge.
#include "lib/operators.glsl"
#include "lib/edgel.glsl"
#include "lib/surface.glsl"
#include "effects/outline/widths.glsl"

uniform vec4 kinds;  // depth, normal, id, material
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel), front = here;
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    mat2x4 shape = mat2x4(0.0);  // height over this pixel's plane, and the normal
    mat2 labels = mat2(0.0);     // another object, and another material
    float outer = 0.0;
    vec3 toward = vec3(0.0, 0.0, 1e-6);  // the neighbours that differ
    for (int i = 0; i < 9; i++) {
        ivec2 at = ivec2(i % 3 - 1, i / 3 - 1);
        Surface s = surface_at(pixel + at);
        vec2 weight = operator_weights(at);
        if (weight == vec2(0.0)) continue;
        if (s.id > 0.0 && (front.id == 0.0 || s.depth < front.depth)) front = s;
        outer = max(outer, float((s.id == 0.0) != (here.id == 0.0)));
        // Past the picture's border, the surface is that of the nearest pixel within it.
        vec2 page = clamp(gl_FragCoord.xy + vec2(at), vec2(0.5), page_size - 0.5);
        float height = dot(view_position(page, s.depth) - position, here.normal);
        shape += outerProduct(vec4(height / pixel_width(here.depth), s.normal), weight);
        float differs = float(s.id != here.id) + min(abs(height) / pixel_width(here.depth), 4.0) + distance(s.normal, here.normal);
        toward += vec3(at, 1.0) * min(differs, 1.0) * length(weight);
        bool other_material = material_of(s.id).number != material_of(here.id).number;
        labels += outerProduct(vec2(s.id != here.id, other_material), weight);
    }
    mat4x2 by_row = transpose(shape);
    vec4 strength = vec4(length(by_row[0]) / (2.5 * unit), length(vec3(length(by_row[1]), length(by_row[2]), length(by_row[3]))) / 0.6,
                         length(transpose(labels)[0]) / 0.3, length(transpose(labels)[1]) / 0.3);
    if (outer == 0.0 && (here.id == 0.0 || dot(step(1.0, strength), kinds) == 0.0)) discard;
    // The operator marks both sides of an edge; both are moved onto it before they are dilated.
    vec2 offset = OPERATOR == 0 ? vec2(0.5) : 0.55 * toward.xy / toward.z;
    result = pack_edgel(vec4(offset, width_for(front.id) > 0.0 ? max(0.5 * width_for(front.id) - (OPERATOR == 0 ? 0.2 : 0.45), 0.25) : 0.0, 0.0));
}
