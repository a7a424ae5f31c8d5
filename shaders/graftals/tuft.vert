// Six vertices cover one tuft. After Kowalski and others, "Art-Based Rendering of Fur, Grass, and
// Trees": tufts crowd at the silhouette and in shade, and thin out where the surface faces the
// viewer in the light. One that is not wanted shrinks away, so none pops.
#include "lib/shading.glsl"

layout(location = 0) in vec4 root;      // local position, and its rank in 0..1 among those in use
layout(location = 1) in vec4 standing;  // the normal, and a random number
layout(location = 2) in vec4 own;       // sRGB, and another

uniform float tuft_size;
uniform vec3 usual_side;  // of an open sheet; tufts grow on whichever side is in view

out vec2 at;  // in pixels, across and along the tuft
flat out vec4 fill;
flat out vec3 shape;  // length, bend, and the depth of its root

void main() {
    const vec2 corners[6] = vec2[](vec2(-1, 0), vec2(1, 0), vec2(1, 1), vec2(-1, 0), vec2(1, 1), vec2(-1, 1));
    vec3 position = (local_to_view * vec4(root.xyz, 1.0)).xyz, normal = mat3(local_to_view) * standing.xyz;
    vec2 page = page_position(position);
    Surface under = surface_at(ivec2(page));
    if (TWO_SIDED == 1) normal *= sign(dot(mat3(local_to_view) * usual_side, toward_eye(position)) + 1e-9);
    float facing = dot(normal, toward_eye(position));
    Shading light = shade(ivec2(page), position, normal, 1.0);
    float level = luminance(light.diffuse) * (abs(under.depth + position.z) < 4.0 * unit * pixel_width(under.depth) ? light.lit : 1.0);
    float desire = max(ramp(0.75, 0.2, abs(facing)), mix(0.45, LEAVES == 1 ? 0.6 : 0.1, saturate(1.4 * level)));
    float grown = smoothstep(0.0, 0.3, 1.0 - root.w / desire) * smoothstep(-0.4, -0.15, facing) * float(position.z < 0.0);
    float length = tuft_size * (0.75 + 0.5 * standing.w) * grown;

    vec3 lie = normal + mat3(local_to_view) * (vec3(0.1, -0.5, 0.0) + (LEAVES == 1 ? 0.9 : 0.35) * (vec3(standing.w, own.w, fract(7.0 * own.w)) - 0.5));
    vec2 along = normalize(vec2(lie.x, -lie.y) + 1e-5);
    at = (corners[gl_VertexID % 6] * vec2(0.62, 1.2) - vec2(0.0, 0.1)) * length;
    page += along * (at.y - 0.25 * length) + vec2(-along.y, along.x) * at.x;
    shape = vec3(length, 0.5 * (own.w - 0.5) + 0.2 * along.x, -position.z);
    fill = vec4(own.rgb, level + 0.25 * (own.w - 0.5));
    gl_Position = vec4(2.0 * page / page_size - 1.0, 0.0, 1.0);
}
