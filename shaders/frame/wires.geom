// Turns each face that is thinner than a pixel into a line, for surface.frag: see
// csrc/raster/wires.c.
#include "lib/layout.glsl"
#include "lib/view.glsl"

layout(triangles) in;
layout(line_strip, max_vertices = 2) out;

uniform mat4 view_to_clip;

in vec4 corner[], corner_tint[];
in vec2 corner_uv[];
out vec4 position_and_offset, tint;
out vec3 normal;
out vec2 uv;
flat out float id;
flat out vec2 aside;  // to the next pixel across the line
flat out float is_strip;
noperspective out vec2 on_wire;

void main() {
    vec3 places[3];
    vec2 sides[3];
    for (int i = 0; i < 3; i++) places[i] = (local_to_view * vec4(corner[i].xyz, 1.0)).xyz;
    int longest = 0;
    float extent = 0.0;
    for (int i = 0; i < 3; i++) {
        if (ORTHOGRAPHIC == 0 && places[i].z >= 0.0) return;
        sides[i] = page_position(places[(i + 1) % 3]) - page_position(places[i]);
        float own = max(abs(sides[i].x), abs(sides[i].y));
        if (own > extent) longest = i;
        extent = max(extent, own);
    }
    float twice_area = sides[0].x * sides[1].y - sides[0].y * sides[1].x;
    bool is_back = twice_area > 0.0;
    float wide = abs(twice_area) / extent;
    if (!(extent >= NPR_SHORTEST_WIRE && wide < 1.0 && NPR_SLENDER * wide < extent)) return;
    if (is_back && HIDES_BACKS == 1) return;
    vec3 facing = cross(corner[1].xyz - corner[0].xyz, corner[2].xyz - corner[0].xyz);
    facing *= (is_back ? -1.0 : 1.0) * inversesqrt(dot(facing, facing) + 1e-37);
    vec3 from = places[longest], to = places[(longest + 1) % 3], third = places[(longest + 2) % 3];
    vec2 spine = sides[longest];
    float share = -dot(sides[(longest + 2) % 3], spine) / dot(spine, spine);
    float deep = mix(planar_depth(-from.z), planar_depth(-to.z), share) - planar_depth(-third.z);
    deep = abs(deep) / pixel_pitch * (ORTHOGRAPHIC == 1 ? 1.0 : -third.z);
    for (int end = 0; end < 2; end++) {
        int i = (longest + end) % 3;
        position_and_offset = vec4(places[i], dot(corner[i].xyz, facing));
        normal = mat3(local_to_view) * facing;
        tint = corner_tint[i];
        uv = corner_uv[i];
        id = corner[i].w;
        aside = abs(spine.x) == extent ? vec2(0.0, 1.0) : vec2(1.0, 0.0);
        is_strip = float(abs(twice_area) > NPR_THINNEST_STRIP * extent && deep < NPR_STRIP_DEPTH);
        on_wire = page_position(places[i]);
        gl_Position = view_to_clip * vec4(places[i], 1.0);
        EmitVertex();
    }
}
