// Six vertices cover one tuft. After Kowalski and others, "Art-Based Rendering of Fur, Grass, and
// Trees": tufts crowd at the silhouette and in shade, and thin out where the surface faces the
// viewer in the light. One that is not wanted shrinks away, so none pops.
#include "lib/parts.glsl"
#include "lib/shading.glsl"

layout(location = 0) in vec4 root;      // local position, and its rank in 0..1 among those in use
layout(location = 1) in vec4 standing;  // the normal, and a random number
layout(location = 2) in vec4 own;       // sRGB, and another

uniform float tuft_size;
uniform vec3 usual_side;  // of an open surface; tufts grow on whichever side is in view

out vec2 at;          // in pixels, across and along the tuft
flat out vec4 fill;   // sRGB, and the level of light
flat out vec3 shape;  // length, bend, and the depth of its root

float tufts_apart(Surface near, float depth) {
    return abs(near.depth - depth) / (tuft_size * pixel_width(depth));
}

// How much of a ring inward of the root is the same part: little on a thin or small one.
float room_round(vec2 page, float depth, vec3 normal) {
    const float RING_INSET = 0.55, RING_RADIUS = 0.45, EIGHTH_TURN = 0.785;
    const vec2 OTHER_TO_SAME = vec2(2.5, 1.5);  // in tuft sizes of depth
    vec2 middle = page - RING_INSET * tuft_size * vec2(normal.x, -normal.y);
    float room = 0.0;
    for (int i = 0; i < 8; i++) {
        vec2 way = vec2(cos(EIGHTH_TURN * float(i)), sin(EIGHTH_TURN * float(i)));
        Surface near = surface_at(ivec2(middle + RING_RADIUS * tuft_size * way));
        float same = ramp(OTHER_TO_SAME.x, OTHER_TO_SAME.y, tufts_apart(near, depth));
        room += float(near.id > 0.0) * same;
    }
    return room / 8.0;
}

// The colour that shows round the root. Its own may be that of a hidden part, such as the inside
// of a garment or a modelled outline.
vec3 color_round(vec2 page, float depth) {
    const float OWN_WEIGHT = 0.02, TAP_SPACING = 0.08;
    const vec2 OTHER_TO_SAME = vec2(1.6, 0.3);  // in tuft sizes of depth
    vec4 sum = OWN_WEIGHT * vec4(own.rgb, 1.0);
    for (int i = 0; i < 9; i++) {
        ivec2 pixel = ivec2(page + TAP_SPACING * tuft_size * vec2(i % 3 - 1, i / 3 - 1));
        Surface near = surface_at(pixel);
        float same = ramp(OTHER_TO_SAME.x, OTHER_TO_SAME.y, tufts_apart(near, depth));
        sum += vec4(albedo_at(pixel), 1.0) * float(near.id > 0.0) * same;
    }
    return sum.rgb / sum.w;
}

// The part that a tuft stands on. At a silhouette, that lies a little inward of its root.
float id_under(vec2 page, vec3 normal) {
    const float INSET = 1.5;  // in pixels
    return surface_at(ivec2(page - INSET * vec2(normal.x, -normal.y))).id;
}

// Shadows are known only for the visible surface, so a root that is not on it gets none.
float light_at_root(vec2 page, vec3 position, vec3 normal) {
    const float DEPTH_TOLERANCE = 4.0;  // in reference pixels
    Surface under = surface_at(ivec2(page));
    Shading light = shade(ivec2(page), position, normal, 1.0);
    float tolerance = DEPTH_TOLERANCE * unit * pixel_width(under.depth);
    return luminance(light.diffuse) * (abs(under.depth + position.z) < tolerance ? light.lit : 1.0);
}

// The share of tufts that is wanted where n.v is `facing`: the method's desire.
float desire(float facing, float level) {
    const vec2 INNER_TO_SILHOUETTE = vec2(0.36, 0.1);
    const vec2 SHADED_AND_LIT_DESIRE = LEAVES == 1 ? vec2(0.45, 0.6) : vec2(0.16, 0.07);
    const float LIGHT_GAIN = 1.4;
    return max(ramp(INNER_TO_SILHOUETTE.x, INNER_TO_SILHOUETTE.y, abs(facing)),
               mix(SHADED_AND_LIT_DESIRE.x, SHADED_AND_LIT_DESIRE.y, saturate(LIGHT_GAIN * level)));
}

// In pixels. A tuft grows as the desire passes its rank, and shrinks as it turns out of sight.
float tuft_length(vec2 page, vec3 position, vec3 normal, float level) {
    const float GROWING_SHARE = 0.3, SHORTEST = 0.7, LENGTH_SPREAD = 0.6, CRAMPED_LENGTH = 0.3;
    const vec2 HIDDEN_TO_SEEN = vec2(-0.3, -0.1);
    float facing = dot(normal, toward_eye(position));
    float grown = smoothstep(0.0, GROWING_SHARE, 1.0 - root.w / desire(facing, level)) *
                  smoothstep(HIDDEN_TO_SEEN.x, HIDDEN_TO_SEEN.y, facing) * float(position.z < 0.0);
    float room = mix(CRAMPED_LENGTH, 1.0, square(room_round(page, -position.z, normal)));
    return tuft_size * (SHORTEST + LENGTH_SPREAD * standing.w) * grown * room;
}

// Fur is combed down the surface, and lifts off it a little; leaves stand out every way.
vec2 direction_on_page(vec3 normal) {
    const vec3 COMB_DIRECTION = vec3(0.35, -1.0, 0.0);
    const float LEAF_DROOP = 0.5, LEAF_STRAY = 0.9, FUR_LIFT = 0.55, FUR_STRAY = 0.15;
    const float REHASH = 7.0;  // It makes a third random number from the second.
    vec3 comb = mat3(local_to_view) * COMB_DIRECTION;
    vec3 stray = mat3(local_to_view) * (vec3(standing.w, own.w, fract(REHASH * own.w)) - 0.5);
    vec3 combed = normalize(comb - normal * dot(normal, comb) + 1e-4);
    vec3 lie = LEAVES == 1 ? normal + LEAF_DROOP * comb + LEAF_STRAY * stray
                           : FUR_LIFT * normal + combed + FUR_STRAY * stray;
    return normalize(vec2(lie.x, -lie.y) + 1e-5);
}

void main() {
    const vec2 CORNERS[6] = vec2[](vec2(-1, 0), vec2(1, 0), vec2(1, 1),
                                   vec2(-1, 0), vec2(1, 1), vec2(-1, 1));
    const vec2 QUAD_SCALE = vec2(0.75, 1.2), QUAD_MARGIN = vec2(0.0, 0.1);  // in lengths
    const float SUNK_SHARE = 0.25;  // of the length, which lies behind the root
    const float LEAF_CURL = 0.2, FUR_CURL = -0.3, CURL_SPREAD = 0.2, LEVEL_SPREAD = 0.25;
    vec3 position = (local_to_view * vec4(root.xyz, 1.0)).xyz;
    vec3 normal = mat3(local_to_view) * standing.xyz;
    float side_in_view = sign(dot(mat3(local_to_view) * usual_side, toward_eye(position)) + 1e-9);
    if (TWO_SIDED == 1) normal *= side_in_view;
    vec2 root_page = page_position(position);
#if ON_BUFFERS
    Surface under = surface_at(ivec2(root_page));
    position = view_position(root_page, under.depth);
    normal = under.normal;
#endif
    float level = light_at_root(root_page, position, normal);
    float length = tuft_length(root_page, position, normal, level);
    if (!part_of(id_under(root_page, normal)).is_own) length = 0.0;
    vec2 along = direction_on_page(normal), across = npr_quarter_turn(along);

    at = (CORNERS[gl_VertexID % 6] * QUAD_SCALE - QUAD_MARGIN) * length;
    vec2 page = root_page + (along * (at.y - SUNK_SHARE * length) + across * at.x);
    float curl = LEAVES == 1 ? LEAF_CURL * along.x
                             : FUR_CURL * dot(across, vec2(normal.x, -normal.y));
    shape = vec3(length, curl + CURL_SPREAD * (own.w - 0.5), -position.z);
    fill = vec4(color_round(root_page, -position.z), level + LEVEL_SPREAD * (own.w - 0.5));
    gl_Position = vec4(2.0 * page / page_size - 1.0, 0.0, 1.0);
}
