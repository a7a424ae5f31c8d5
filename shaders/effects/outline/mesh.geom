// Covers each back face, or each edge, with a rectangle that has room for its line.
#include "lib/common.glsl"
#include "lib/view.glsl"
#include "effects/outline/methods.glsl"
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
    vec2 along = normalize(q.xy - p.xy + 1e-6), across = npr_quarter_turn(along);
    vec2 third = vec2(dot(r.xy - p.xy, along), dot(r.xy - p.xy, across));
    vec2 low = min(third, 0.0) - margin;
    vec2 high = max(third, vec2(distance(p.xy, q.xy), 0.0)) + margin;
    for (int i = 0; i < 4; i++) {
        vec2 offset = vec2(i % 2 == 0 ? low.x : high.x, i < 2 ? low.y : high.y);
        emit(p, q, r, p.xy + along * offset.x + across * offset.y);
    }
    EndPrimitive();
}

void cover_edge(vec3 p, vec3 q, float margin) {
    if (max(-p.z, -q.z) < near) return;
    vec3 cut = mix(p, q, (-near - p.z) / (q.z - p.z));
    vec3 from = projected(-p.z < near ? cut : p);
    cover(from, projected(-q.z < near ? cut : q), from, margin);
}

bool is_clipped(vec3 p, vec3 q, vec3 r) { return max(p.z, max(q.z, r.z)) > -near; }

ivec2 cell_at(vec2 page) { return ivec2(clamp(page, vec2(0.0), page_size)) / CELL; }

// Whether mesh.frag would discard all of a face's outline, as it does for most.
bool is_buried(vec3 p, vec3 q, vec3 r, float width) {
    const int WIDEST_SEARCH = 7;   // in cells; larger faces are not worth it
    const float SPARE_GIVE = 0.1;  // in pixel widths
    if (is_clipped(p, q, r)) return false;
    p = projected(p), q = projected(q), r = projected(r);
    ivec2 low = cell_at(min(p.xy, min(q.xy, r.xy)) - width - 1.0);
    ivec2 high = cell_at(max(p.xy, max(q.xy, r.xy)) + width + 1.0);
    if (any(greaterThan(high - low, ivec2(WIDEST_SEARCH)))) return false;
    float least = 1e30, most = 0.0;
    for (int y = low.y; y <= high.y; y++) {
        for (int x = low.x; x <= high.x; x++) {
            float depth = fetch(farthest, ivec2(x, y)).r;
            least = min(least, depth);
            most = max(most, depth);
        }
    }
    float give = (MOST_GIVE * width + SPARE_GIVE) * pixel_pitch;
    float buried_from = planar_depth(most) + (ORTHOGRAPHIC == 1 ? give : give / most);
    return least > 0.0 && min(p.z, min(q.z, r.z)) > buried_from;
}

void main() {
    vec3 p = corner[0].xyz, q = corner[1].xyz, r = corner[2].xyz;
    float width = width_for(corner[0].w);
    if (width == 0.0) return;
#if METHOD == FINS
    cover_edge(p, q, 0.5 * width + 0.5);
#elif METHOD == BACK_FACE_LINES
    cover_edge(p, q, width + 0.5);
#else
    bool faces_eye = dot(cross(q - p, r - p), toward_eye(p)) > 0.0;
    if (faces_eye) return;
    if (METHOD != Z_BIAS && is_buried(p, q, r, width)) return;
    if (METHOD == FATTENED_TRIANGLES && is_clipped(p, q, r)) {
        cover_edge(p, q, width + 0.5);
        cover_edge(q, r, width + 0.5);
        cover_edge(r, p, width + 0.5);
    } else if (!is_clipped(p, q, r)) {
        float margin = METHOD == FATTENED_TRIANGLES ? width + 0.5 : 0.5;
        cover(projected(p), projected(q), projected(r), margin);
    }
#endif
}
