// Six vertices cover one tuft. After Kowalski and others, "Art-Based Rendering of Fur, Grass, and
// Trees": tufts crowd at the silhouette and in shade, and thin out where the surface faces the
// viewer in the light. One that is not wanted shrinks away, so none pops.
#include "lib/shading.glsl"

layout(location = 0) in vec4 root;      // local position, and its rank in 0..1 among those in use
layout(location = 1) in vec4 standing;  // the normal, and a random number
layout(location = 2) in vec4 own;       // sRGB, and another

uniform float tuft_size;
uniform vec3 usual_side;  // of an open surface; tufts grow on whichever side is in view

out vec2 at;  // in pixels, across and along the tuft
flat out vec4 fill;
flat out vec3 shape;  // length, bend, and the depth of its root

// How much of a tuft's length round the root is the same part: little on a thin or small one.
float room_round(vec2 page, float depth, vec3 normal) {
    vec2 middle = page - 0.55 * tuft_size * vec2(normal.x, -normal.y);
    float room = 0.0;
    for (int i = 0; i < 8; i++) {
        Surface near = surface_at(ivec2(middle + 0.45 * tuft_size * vec2(cos(0.785 * float(i)), sin(0.785 * float(i)))));
        room += float(near.id > 0.0) * ramp(2.5, 1.5, abs(near.depth - depth) / (tuft_size * pixel_width(depth)));
    }
    return room / 8.0;
}

// The colour that shows round the root. Its own may be that of a hidden part, such as the inside
// of a garment or a modelled outline.
vec3 color_round(vec2 page, float depth) {
    vec4 sum = 0.02 * vec4(own.rgb, 1.0);
    for (int i = 0; i < 9; i++) {
        ivec2 pixel = ivec2(page + 0.08 * tuft_size * vec2(i % 3 - 1, i / 3 - 1));
        Surface near = surface_at(pixel);
        float apart = abs(near.depth - depth) / (tuft_size * pixel_width(depth));
        sum += vec4(albedo_at(pixel), 1.0) * float(near.id > 0.0) * ramp(1.6, 0.3, apart);
    }
    return sum.rgb / sum.w;
}

void main() {
    const vec2 corners[6] = vec2[](vec2(-1, 0), vec2(1, 0), vec2(1, 1), vec2(-1, 0), vec2(1, 1), vec2(-1, 1));
    vec3 position = (local_to_view * vec4(root.xyz, 1.0)).xyz, normal = mat3(local_to_view) * standing.xyz;
    vec2 page = page_position(position);
    Surface under = surface_at(ivec2(page));
    if (TWO_SIDED == 1) normal *= sign(dot(mat3(local_to_view) * usual_side, toward_eye(position)) + 1e-9);
    float facing = dot(normal, toward_eye(position));
    Shading light = shade(ivec2(page), position, normal, 1.0);
    float level = luminance(light.diffuse) * (abs(under.depth + position.z) < 4.0 * unit * pixel_width(under.depth) ? light.lit : 1.0);
    float desire = max(ramp(0.36, 0.1, abs(facing)), LEAVES == 1 ? mix(0.45, 0.6, saturate(1.4 * level)) : mix(0.16, 0.07, saturate(1.4 * level)));
    float grown = smoothstep(0.0, 0.3, 1.0 - root.w / desire) * smoothstep(-0.3, -0.1, facing) * float(position.z < 0.0);
    float length = tuft_size * (0.7 + 0.6 * standing.w) * grown * mix(0.3, 1.0, square(room_round(page, -position.z, normal)));

    // Fur is combed down the surface, and lifts off it a little; leaves stand out every way.
    vec3 comb = mat3(local_to_view) * vec3(0.35, -1.0, 0.0), stray = mat3(local_to_view) * (vec3(standing.w, own.w, fract(7.0 * own.w)) - 0.5);
    vec3 lie = LEAVES == 1 ? normal + 0.5 * comb + 0.9 * stray : 0.6 * normal + normalize(comb - normal * dot(normal, comb) + 1e-4) + 0.25 * stray;
    vec2 along = normalize(vec2(lie.x, -lie.y) + 1e-5), across = vec2(-along.y, along.x);
    at = (corners[gl_VertexID % 6] * vec2(0.75, 1.2) - vec2(0.0, 0.1)) * length;
    vec2 root_page = page;
    page += along * (at.y - 0.25 * length) + across * at.x;
    float curl = LEAVES == 1 ? 0.2 * along.x : 0.3 * dot(across, vec2(normal.x, -normal.y));
    shape = vec3(length, curl + 0.3 * (own.w - 0.5), -position.z);
    fill = vec4(color_round(root_page, -position.z), level + 0.25 * (own.w - 0.5));
    gl_Position = vec4(2.0 * page / page_size - 1.0, 0.0, 1.0);
}
