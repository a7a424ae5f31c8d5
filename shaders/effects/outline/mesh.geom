// Covers each back face, or each edge, with a rectangle that has room for its line.
#include "lib/common.glsl"
#include "lib/view.glsl"
#include "effects/outline/widths.glsl"

layout(triangles) in;
layout(triangle_strip, max_vertices = 12) out;

uniform sampler2D farthest;  // see farthest.frag
uniform float near;
uniform vec2 page_to_clip, page_origin;

in vec4 corner[];
flat out vec3 a, b, c;  // page position and planar depth
flat out vec2 id_and_width;

vec3 projected(vec3 position) { return vec3(page_position(position), planar_depth(-position.z)); }

void emit(vec3 p, vec3 q, vec3 r, vec2 page) {
    a = p;
    b = q;
    c = r;
    id_and_width = vec2(corner[0].w, width_for(corner[0].w));
    gl_Position = vec4((page - page_origin) * page_to_clip - 1.0, 0.0, 1.0);
    EmitVertex();
}

void cover(vec3 p, vec3 q, vec3 r, float margin) {
    vec2 along = normalize(q.xy - p.xy + 1e-6), across = vec2(-along.y, along.x);
    vec2 third = vec2(dot(r.xy - p.xy, along), dot(r.xy - p.xy, across));
    vec2 low = min(third, 0.0) - margin, high = max(third, vec2(distance(p.xy, q.xy), 0.0)) + margin;
    for (int i = 0; i < 4; i++) {
        emit(p, q, r, p.xy + along * (i % 2 == 0 ? low.x : high.x) + across * (i < 2 ? low.y : high.y));
    }
    EndPrimitive();
}

void cover_edge(vec3 p, vec3 q, float margin) {
    if (max(-p.z, -q.z) < near) return;
    vec3 cut = mix(p, q, (-near - p.z) / (q.z - p.z));
    vec3 from = projected(-p.z < near ? cut : p);
    cover(from, projected(-q.z < near ? cut : q), from, margin);
}

// Whether mesh.frag would discard all of a face's outline, as it does for most.
// Large faces are not worth the search.
bool is_buried(vec3 p, vec3 q, vec3 r, float width) {
    if (max(p.z, max(q.z, r.z)) > -near) return false;
    p = projected(p), q = projected(q), r = projected(r);
    ivec2 low = ivec2(clamp(min(p.xy, min(q.xy, r.xy)) - width - 1.0, vec2(0.0), page_size)) / CELL;
    ivec2 high = ivec2(clamp(max(p.xy, max(q.xy, r.xy)) + width + 1.0, vec2(0.0), page_size)) / CELL;
    if (any(greaterThan(high - low, ivec2(7)))) return false;
    float least = 1e30, most = 0.0;
    for (int y = low.y; y <= high.y; y++) {
        for (int x = low.x; x <= high.x; x++) {
            float depth = fetch(farthest, ivec2(x, y)).r;
            least = min(least, depth);
            most = max(most, depth);
        }
    }
    float give = (MOST_GIVE * width + 0.1) * pixel_pitch;
    return least > 0.0 && min(p.z, min(q.z, r.z)) > planar_depth(most) + (ORTHOGRAPHIC == 1 ? give : give / most);
}

void main() {
    vec3 p = corner[0].xyz, q = corner[1].xyz, r = corner[2].xyz;
    float margin = width_for(corner[0].w);
    if (margin == 0.0) return;
#if METHOD == 4
    cover_edge(p, q, 0.5 * margin + 0.5);
#else
    if (dot(cross(q - p, r - p), toward_eye(p)) > 0.0) return;
    if (METHOD != 1 && is_buried(p, q, r, margin)) return;
    if (METHOD == 0 || (METHOD == 2 && max(p.z, max(q.z, r.z)) > -near)) {
        cover_edge(p, q, margin + 0.5);
        cover_edge(q, r, margin + 0.5);
        cover_edge(r, p, margin + 0.5);
    } else if (max(p.z, max(q.z, r.z)) <= -near) {
        cover(projected(p), projected(q), projected(r), METHOD == 2 ? margin + 0.5 : 0.5);
    }
#endif
}
