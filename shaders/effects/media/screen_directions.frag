// The same from the page: from how normals turn or, for an image, from its structure.
#include "lib/bend.glsl"
#include "lib/broad_normal.glsl"
#include "lib/flow.glsl"
#include "lib/direction_field.glsl"

uniform sampler2D bend, flow;
out vec4 result;

void main() {
#if PHOTO
    vec3 structure = on_page(flow, gl_FragCoord.xy).xyz;
    float certainty = 2.0 * largest_eigenvalue(structure) - structure.x - structure.y;
    result = pack_stroke_direction(direction_tensor(vec3(across_flow(structure) * vec2(1.0, -1.0), 0.0), min(3.0 * sqrt(max(certainty, 0.0)), 4.0), vec3(0.0, 0.0, 1.0)));
#else
    Surface here = surface_at(ivec2(gl_FragCoord.xy));
    if (here.id == 0.0) discard;
    vec3 normal = broad_normal(here), turn = unpack_bend(lookup(bend, gl_FragCoord.xy / float(form_cell)));
    turn *= sign(turn.x + turn.y + 1e-9);
    vec3 straightest = cross(normal, vec3(across_flow(turn) * vec2(1.0, -1.0), 0.0));
    float certainty = min(200.0 * (2.0 * largest_eigenvalue(turn) - turn.x - turn.y), 5.0);
    mat3 to_local = mat3(view_to_local);
    result = pack_stroke_direction(direction_tensor(to_local * normalize(straightest + 1e-6), certainty, to_local * normal));
#endif
}
