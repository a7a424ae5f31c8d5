// The measures of styles/ink/measures.glsl from normals on the page.
#include "styles/ink/measures.glsl"
#include "lib/screen_curvature.glsl"
#include "lib/broad_normal.glsl"

uniform sampler2D screen_curvature;
uniform float full_ink;  // the hollowness that gives it
out vec4 result;

vec3 curvature_at(vec2 offset) {
    vec2 at = gl_FragCoord.xy / float(coarse_cell) + offset;
    return unpack_curvature(lookup(screen_curvature, at));
}

void main() {
    // These bring the features to about one scale, so that `full_ink` suits them all.
    const float MEAN_GAIN = 1.5, MAXIMUM_GAIN = 3.0, MINIMUM_GAIN = 0.8;
    const float FAINTEST_FEATURE = 0.1, HOLLOWNESS_GAIN = 8.0;
    Surface here = surface_at(ivec2(gl_FragCoord.xy));
    if (here.id == 0.0) discard;
    vec3 normal = broad_normal(here), turn = curvature_at(vec2(0.0));
    vec2 w = normalize(vec2(-normal.x, normal.y) + 1e-6);  // the radial direction, on the page
    vec3 radial = vec3(w * w, 2.0 * w.x * w.y);
    float mean = 0.5 * (turn.x + turn.y), spread = length(vec2(0.5 * (turn.x - turn.y), turn.z));
    float slope = dot(curvature_at(-w) - curvature_at(w), radial) * length(normal.xy);
    float gaussian = (spread * spread - mean * mean) / full_ink;
    float feature = chosen_feature(slope, MEAN_GAIN * mean, gaussian,
                                   MAXIMUM_GAIN * (mean - spread), MINIMUM_GAIN * (mean + spread));
    float facing = dot(normal, toward_eye(view_position(gl_FragCoord.xy, here.depth)));
    result = vec4(near_contour(facing, -dot(turn, radial) * facing / npr_page_scale),
                  1.0 - ramp(FAINTEST_FEATURE, 1.0, feature / full_ink),
                  0.5 + HOLLOWNESS_GAIN * mean, 1.0);
}
