// Keeps the part of an outline that is near enough to its face or edge, and not hidden.
#include "lib/surface.glsl"
#include "effects/outline/widths.glsl"

uniform vec2 page_origin;
uniform float fineness;  // samples of this target to a pixel's side

flat in vec3 a, b, c;
flat in vec2 id_and_width;
out vec4 result;

float cross2(vec2 p, vec2 q) { return p.x * q.y - p.y * q.x; }

vec3 nearest_on(vec3 p, vec3 q, vec2 page) {
    vec2 edge = q.xy - p.xy;
    return mix(p, q, saturate(dot(page - p.xy, edge) / max(dot(edge, edge), 1e-12)));
}

vec3 nearer(vec3 p, vec3 q, vec2 page) { return distance(p.xy, page) < distance(q.xy, page) ? p : q; }

Surface surface_near(vec2 page) { return surface_sample(ivec2(floor(page * float(SAMPLES) + 0.5 * float(SAMPLES - 1)))); }

// How far a point lies in front of the surface, in pixel widths.
float clearance(Surface s, float planar) {
    return s.id == 0.0 ? 1e9 : (planar_depth(s.depth) - planar) / pixel_pitch * (ORTHOGRAPHIC == 1 ? 1.0 : s.depth);
}

// Pixel widths of depth for each pixel across the page.
float steepness(Surface s, vec2 page) {
    float facing = max(abs(dot(s.normal, toward_eye(view_position(page, s.depth)))), 0.1);
    return sqrt(1.0 - facing * facing) / facing;
}

void main() {
    vec2 page = gl_FragCoord.xy / fineness + page_origin;
    float id = id_and_width.x, width = id_and_width.y;
    vec3 point = nearest_on(a, b, page);
#if METHOD == 4
    // A fin shows wherever its crease does, so it is tested there and not under the pixel.
    Surface under = surface_near(point.xy);
    if (distance(point.xy, page) > 0.5 * width || clearance(under, point.z) < -1.0 - steepness(under, point.xy)) discard;
#else
    float area = cross2(b.xy - a.xy, c.xy - a.xy);
    vec2 weights = vec2(cross2(page - a.xy, c.xy - a.xy), cross2(b.xy - a.xy, page - a.xy)) / area;
    bool inside = METHOD != 0 && abs(area) > 1e-9 && min(weights.x, weights.y) >= 0.0 && weights.x + weights.y <= 1.0;
    if (METHOD != 0) point = nearer(point, nearer(nearest_on(b, c, page), nearest_on(c, a, page), page), page);
    if (inside) point = a + weights.x * (b - a) + weights.y * (c - a);
    if (METHOD % 2 == 1 ? !inside : distance(point.xy, page) > width) discard;
    Surface under = surface_near(page);
    float gap = clearance(under, point.z);
#if METHOD == 1
    // The bias follows the face's slope. On a round form, four times the width shows that width.
    vec2 slope = ((b.z - a.z) * (c.yx - a.yx) - (c.z - a.z) * (b.yx - a.yx)) / area;
    float bias = 4.1 * width * length(slope) / pixel_pitch * (ORTHOGRAPHIC == 1 ? 1.0 : under.depth);
    if (under.id != id || gap > -0.02 - 0.1 * steepness(under, page) * float(fineness != float(SAMPLES)) || gap < -bias) discard;
#else
    // An open surface shows its own back faces; their outlines must not rise out of it. Another
    // object gives way a little, so that a shape standing on a floor keeps its lower line.
    if (gap < (under.id == id ? (width + 1.0) * (0.3 + steepness(under, page)) : -width * min(steepness(under, page), MOST_GIVE))) discard;
#endif
#endif
    result = vec4(color_for(id), 1.0);
}
