// Seeds for marks: jittered points of a lattice, on the page or, ON_SURFACE, in space. All about a
// seed follows from its own place in the lattice, so it is the same from wherever it is found.
#include "lib/surface.glsl"

uniform int salt;

// Three values in 0..1.
vec3 random_of(ivec3 key, int more) {
    uvec3 bits = uvec3(key) * 1664525u + uint(more) * 1013904223u;
    bits += bits.yzx * bits.zxy + uvec3(1u, 77u, 4099u);
    bits ^= bits >> 16;
    bits += bits.yzx * bits.zxy;
    bits ^= bits >> 15;
    return vec3(ivec3(bits * 0x045d9f3bu >> 8)) / exp2(24.0);
}

struct Seed {
    vec2 page;
    ivec3 key;  // for its random numbers
};

// In the lattice's cells.
vec3 nearest_in_lattice(vec3 at, int family, out ivec3 best_key) {
    const float JITTER = 0.8;
    vec3 best = at + 9.0;
    best_key = ivec3(0);
#pragma unroll 8
    for (int i = 0; i < (ON_SURFACE == 1 ? 8 : 4); i++) {
        ivec3 key = ivec3(floor(at)) + ivec3(i & 1, i >> 1 & 1, i >> 2);
        vec3 own = vec3(key) + JITTER * (random_of(key, family) - 0.5);
        if (distance(own, at) < distance(best, at)) best = own, best_key = key;
    }
    return best;
}

// Of seeds that are about `spacing` pixels apart. ON_SURFACE, `page` must be covered.
Seed nearest_seed(vec2 page, float spacing) {
    ivec3 key;
#if ON_SURFACE
    // The lattice doubles as the surface recedes, so that seeds keep about their spacing. Its
    // phase puts the usual size of a subject on the page midway between two doublings.
    const float USUAL_RADIUS_IN_UNITS = 230.0;
    float depth = max(surface_at(ivec2(page)).depth, 1e-6), usual = USUAL_RADIUS_IN_UNITS * unit;
    int octave = int(round(log2(pixel_width(depth) * usual)));
    float side = exp2(float(octave)) * spacing / usual;
    vec3 local = (view_to_local * vec4(view_position(page, depth), 1.0)).xyz;
    local = side * nearest_in_lattice(local / side, salt + 8 * octave, key);
    vec3 position = (local_to_view * vec4(local, 1.0)).xyz;
    // It is dropped onto the surface that it is seen against, or it would slide as that turns.
    page = page_position(position);
    Surface under = surface_at(ivec2(page));
    float height = dot(position - view_position(floor(page) + 0.5, under.depth), under.normal);
    if (under.id > 0.0 && abs(height) < side) position -= height * under.normal;
    return Seed(page_position(position), key + 1009 * octave);
#else
    page = spacing * nearest_in_lattice(vec3(page / spacing, 0.0), salt, key).xy;
    return Seed(page, key);
#endif
}
