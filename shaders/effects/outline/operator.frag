// Cracks where a classic gradient operator finds an edge.
#include "lib/operators.glsl"
#include "lib/cracks.glsl"
#include "lib/surface.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"

uniform vec4 kinds;  // depth, normal, id, material
out vec4 result;

// The length of each kind's gradient over its threshold, in the order of `kinds`.
vec4 edge_strengths(mat2x4 shape, mat2 labels) {
    const float DEPTH_THRESHOLD = 2.5, NORMAL_THRESHOLD = 0.6, LABEL_THRESHOLD = 0.3;
    mat4x2 of_shape = transpose(shape);
    mat2 of_labels = transpose(labels);
    vec3 of_normal = vec3(length(of_shape[1]), length(of_shape[2]), length(of_shape[3]));
    return vec4(length(of_shape[0]) / (DEPTH_THRESHOLD * unit),
                length(of_normal) / NORMAL_THRESHOLD,
                length(of_labels[0]) / LABEL_THRESHOLD,
                length(of_labels[1]) / LABEL_THRESHOLD);
}

// The operator marks a band of pixels. The line goes along the sides of each across which the
// surface differs more than across the opposite one.
vec4 cracks_on_edge(float differs[9], float width) {
    const float LEAST_SHARE = 0.3, LEAST_LEAD = 1.5;
    vec4 sides = vec4(differs[3], differs[5], differs[1], differs[7]);
    float most = max(max(sides.x, sides.y), max(sides.z, sides.w));
    vec4 rival = min(LEAST_LEAD * sides.yxwz, 1.0);
    return pack_cracks(width * step(max(rival, LEAST_SHARE * most + 1e-3), sides));
}

void main() {
    const float MOST_HEIGHT = 4.0;  // in pixel widths
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel), front = here;
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    mat2x4 shape = mat2x4(0.0);  // gradients of height over this pixel's plane, and of the normal
    mat2 labels = mat2(0.0);     // gradients of being another object, and another material
    float outer = 0.0;
    float differs[9];
    for (int i = 0; i < 9; i++) {
        ivec2 at = ivec2(i % 3 - 1, i / 3 - 1);
        Surface s = surface_at(pixel + at);
        vec2 weight = operator_weights(at);
        bool counts = weight != vec2(0.0);
        if (counts && s.id > 0.0 && (front.id == 0.0 || s.depth < front.depth)) front = s;
        outer = max(outer, float(counts && (s.id == 0.0) != (here.id == 0.0)));
        // Past the picture's border, the surface is that of the nearest pixel within it.
        vec2 page = clamp(gl_FragCoord.xy + vec2(at), vec2(0.5), page_size - 0.5);
        float height = dot(view_position(page, s.depth) - position, here.normal);
        shape += outerProduct(vec4(height / pixel_width(here.depth), s.normal), weight);
        float off_plane = min(abs(height) / pixel_width(here.depth), MOST_HEIGHT);
        differs[i] = float(s.id != here.id) + off_plane + distance(s.normal, here.normal);
        if (s.id == 0.0 && here.id == 0.0) differs[i] = 0.0;
        bool other_material = material_of(s.id).number != material_of(here.id).number;
        labels += outerProduct(vec2(s.id != here.id, other_material), weight);
    }
    vec4 found = step(1.0, edge_strengths(shape, labels));
    if (outer == 0.0 && (here.id == 0.0 || dot(found, kinds) == 0.0)) discard;
    result = cracks_on_edge(differs, outline_share(front.id) * receding_width(front.depth));
}
