// The direction field where there is no mesh. It comes from how the normals turn across the page
// or, for an image, from its structure tensor.
#include "lib/screen_curvature.glsl"
#include "lib/broad_normal.glsl"
#include "lib/flow.glsl"
#include "lib/direction_field.glsl"

uniform sampler2D screen_curvature, flow;
out vec4 result;

// The difference between a tensor's two eigenvalues.
float eigenvalue_gap(vec3 tensor) { return 2.0 * largest_eigenvalue(tensor) - tensor.x - tensor.y; }

// A tensor's main direction, in view space, whose y runs the other way from the page's.
vec3 across_in_view(vec3 tensor) { return vec3(across_flow(tensor) * vec2(1.0, -1.0), 0.0); }

void main() {
#if PHOTO
    const float CERTAINTY_GAIN = 1.1, MOST_CERTAINTY = 3.0;
    vec3 structure = on_page(flow, gl_FragCoord.xy).xyz;
    float contrast = sqrt(max(eigenvalue_gap(structure), 0.0));
    float certainty = min(CERTAINTY_GAIN * contrast, MOST_CERTAINTY);
    mat3 tensor = direction_tensor(across_in_view(structure), certainty, vec3(0.0, 0.0, 1.0));
#else
    const float CERTAINTY_GAIN = 200.0, MOST_CERTAINTY = 5.0;
    Surface here = surface_at(ivec2(gl_FragCoord.xy));
    if (here.id == 0.0) discard;
    vec3 normal = broad_normal(here);
    vec3 turn = unpack_curvature(lookup(screen_curvature, gl_FragCoord.xy / float(coarse_cell)));
    turn *= sign(turn.x + turn.y + 1e-9);  // Bulges and hollows are hatched alike.
    vec3 straightest = normalize(cross(normal, across_in_view(turn)) + 1e-6);
    float certainty = min(CERTAINTY_GAIN * eigenvalue_gap(turn), MOST_CERTAINTY);
    mat3 to_local = mat3(view_to_local);
    mat3 tensor = direction_tensor(to_local * straightest, certainty, to_local * normal);
#endif
    result = pack_stroke_direction(tensor);
}
