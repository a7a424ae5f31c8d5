// Joins the samples of a scene with and without its glass. See _frame/scenes/glass.py. Bare glass
// and glints are given as emission, so that no style shades them.
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/surface.glsl"

uniform sampler2D front_samples, front_albedo, front_emission;
uniform vec3 paper;  // what is behind bare glass

layout(location = 0) out vec4 surface;
layout(location = 1) out float terminator_offset;
layout(location = 2) out vec4 albedo;
layout(location = 3) out vec4 emission;

// How fast the normal turns, in radians for each reference pixel, on the calmer side.
float turning_at(ivec2 at, vec3 normal) {
    float fastest = 0.0;
    for (int axis = 0; axis < 2; axis++) {
        ivec2 arm = ivec2(axis, 1 - axis);
        float ahead = distance(unpack_surface(fetch(front_samples, at + arm)).normal, normal);
        float back = distance(unpack_surface(fetch(front_samples, at - arm)).normal, normal);
        fastest = max(fastest, min(ahead, back));
    }
    return fastest * float(SAMPLES) * npr_page_scale;
}

// A pane gets a broad slanting streak and a narrow one, beside its middle.
float streaks(vec2 page, float id) {
    const vec2 ACROSS = vec2(0.82, 0.57);
    const vec2 OFFSETS = vec2(-42.0, -24.0), HALF_WIDTHS = vec2(9.0, 2.5);  // in reference pixels
    vec2 middle = page_position((local_to_view * vec4(anchor_of(id), 1.0)).xyz);
    vec2 off_stripes = abs(dot(page - middle, ACROSS) - OFFSETS * npr_page_scale);
    vec2 inside = HALF_WIDTHS * npr_page_scale - off_stripes;
    return saturate(max(inside.x, inside.y) + 0.5);
}

// Curved glass mirrors a tall window, above left of the viewer.
float window(vec3 normal) {
    const vec2 MIDDLE = vec2(-0.52, 0.22), HALF_SIZE = vec2(0.1, 0.4), EDGE = vec2(1.0, 0.85);
    return ramp(EDGE.x, EDGE.y, length((normal.xy - MIDDLE) / HALF_SIZE));
}

void main() {
    const float FLAT_TURNING = 3e-4, STREAK_OPACITY = 0.55, WINDOW_OPACITY = 0.9;
    const float SETBACK = 0.5;  // in radii of what is in view
    const vec2 RIM_FACING = vec2(0.55, 0.1);
    const vec3 RIM_TINT = vec3(0.8, 0.87, 0.93);  // curved glass is thicker toward its outline
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec2 page = (gl_FragCoord.xy - 0.5 * float(SAMPLES - 1)) / float(SAMPLES);
    vec4 front = fetch(front_samples, at), behind = npr_nearest(sample_texture, at);
    bool is_glass = front.w != behind.w, is_bare = is_glass && behind.w == 0.0;
    // Bare glass is set back, so that what stands inside it is outlined as being in front of it.
    surface = is_bare ? front + vec4(SETBACK * focus.y, 0.0, 0.0, 0.0) : behind;
    terminator_offset = fetch(extras_texture, CENTRES_APART == 1 ? at / SAMPLES : at).r;
    albedo = fetch(front_albedo, at);
    emission = fetch(front_emission, at);
    if (!is_glass) return;

    Surface glass = unpack_surface(front);
    bool is_flat = turning_at(at, glass.normal) < FLAT_TURNING;
    float facing = dot(glass.normal, toward_eye(view_position(page, glass.depth)));
    float glint = is_flat ? STREAK_OPACITY * streaks(page, glass.id)
                          : WINDOW_OPACITY * window(glass.normal);
    vec3 color = albedo.rgb + (1.0 - albedo.a) * paper;
    if (!is_flat) color *= mix(vec3(1.0), RIM_TINT, ramp(RIM_FACING.x, RIM_FACING.y, facing));
    albedo = vec4(mix(color, vec3(1.0), glint), 1.0);
    emission = is_bare ? albedo : vec4(mix(emission.rgb, vec3(1.0), glint), 1.0);
}
