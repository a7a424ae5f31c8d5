// A tonal art map, after Praun, Hoppe, Webb and Finkelstein, "Real-Time Hatching", but evaluated
// and not stored. Strokes lie on parallel planes through the scene. Each level of the map adds the
// planes halfway between those of the level before, so the strokes of a lighter tone, or of a
// smaller picture, are always among those of a darker or larger one. Widths are kept in pixels.
// ANCHOR: 0 the page, 1 the object, 2 its surface.
#include "lib/direction_field.glsl"
#include "lib/objects.glsl"
#include "lib/paper.glsl"

uniform sampler2D direction_field;
uniform vec2 slant;  // across strokes that do not follow the form

struct Place {
    vec3 at, dx, dy;  // a position, and its change for a pixel along each axis
    vec3 normal, across;
    float pixel;  // its usual width
};

float hash(float x) { return fract(43758.5453 * sin(12.9898 * x + noise_origin.x)); }

Place place_at(vec2 page, Surface here) {
    vec3 field_direction = 2.0 * fetch(direction_field, ivec2(page / page_size * vec2(textureSize(direction_field, 0)))).xyz - 1.0;
#if ANCHOR == 2
    vec3 position = view_position(page, here.depth), eye = toward_eye(position);
    vec3 push = eye / max(abs(dot(here.normal, eye)), 0.15) * sign(dot(here.normal, eye) + 1e-9);
    vec3 dx = vec3(pixel_width(here.depth), 0.0, 0.0), dy = -dx.yxz;
    mat3 turn = mat3(view_to_local);
    return Place(mark_position(page, here.depth), turn * (dx - push * dot(dx, here.normal)), turn * (dy - push * dot(dy, here.normal)),
                 turn * here.normal, field_direction, pixel_width(max(-local_to_view[3].z, 0.5)));
#else
    if (ANCHOR == 1) page -= clamp(page_position((local_to_view * vec4(anchor_of(here.id), 1.0)).xyz), -1e4, 1e4);
    float pixel = 1.0 / (256.0 * unit);
    return Place(vec3(page.x, -page.y, 0.0) * pixel, vec3(pixel, 0.0, 0.0), vec3(0.0, -pixel, 0.0), vec3(0.0, 0.0, 1.0),
                 FOLLOW == 1 ? field_direction : vec3(slant, 0.0), pixel);
#endif
}

// Noise on the surface that changes over about `pixels` at any zoom.
vec2 steady_noise(Place place, float pixels, vec3 shift) {
    float octave = log2(pixels * place.pixel), part = fract(octave);
    vec3 at = place.at * exp2(-floor(octave));
    return 0.5 + mix(noise(at + shift) - 0.5, noise(0.5 * at + shift) - 0.5, part) * inversesqrt(1.0 - 2.0 * part * (1.0 - part));
}

// One family of strokes, across `across`, that covers `tone` of the page on average.
float strokes(Place place, vec3 across, float tone, float width, float wander) {
    tone = max(tone, 1e-4);
    width *= max(1.0, tone / 0.42) * min(1.0, 0.45 + tone / 0.2);
    float rate = max(length(vec2(dot(across, place.dx), dot(across, place.dy))), 0.2 * place.pixel);
    float level = log2(rate * width / tone), spacing = exp2(floor(level));
    float phase = dot(place.at, across) / spacing, row = floor(phase + 0.5), name = row * spacing * 64.0 + dot(across, vec3(3.0, 5.0, 7.0));
    // Every other row belongs to the next level, and each of those grows in at its own moment.
    float due = exp2(1.0 - fract(level)) - 1.0;
    float grown = mod(row, 2.0) < 0.5 ? 1.0 : saturate((1.4 * due - hash(name)) / 0.4);
    vec2 hand = steady_noise(place, 15.0 * unit, 97.0 * vec3(hash(name + 1.0), hash(name + 2.0), 0.0));
    float room = spacing / rate, half_width = 0.5 * width * grown * 1.5 * smoothstep(0.08, 0.58, hand.x) * 0.9;
    float gap = abs((phase - row) * room + (hand.y - 0.5) * wander * min(max(room - 1.4 * width - 1.0, 0.0), 3.0 * unit));
    if (ANTIALIAS == 0) return float(gap < half_width);
    float cover = saturate(half_width - gap + 0.5) - saturate(-half_width - gap + 0.5);
    return mix(cover, tone, ramp(2.0, 1.2, room));  // finer than the pixels, it is a flat grey
}

// Planes must not turn within a patch, so directions are rounded to some fifty.
vec3 rounded(vec3 direction) {
    vec3 steps = floor(2.0 * direction / max(max(abs(direction.x), abs(direction.y)), abs(direction.z)) + 0.5);
    return normalize(steps * sign(dot(steps, vec3(1.0, 5.0, 25.0))));
}

// Where two rounded directions meet, each takes half the tone, so patches overlap without a seam.
float hatching(Place place, vec3 across, float tone, float width, float wander) {
#if ANCHOR == 2 || FOLLOW == 1
    vec3 aside = 0.035 * cross(place.normal, across), first = rounded(across + aside), second = rounded(across - aside);
    if (distance(first, second) > 0.01) tone = 1.0 - sqrt(1.0 - tone);
    float one = strokes(place, first, tone, width, wander), other = strokes(place, second, tone, width, wander);
    return distance(first, second) > 0.01 ? one + other - one * other : one;
#else
    return strokes(place, normalize(across), tone, width, wander);
#endif
}

// Hatching, crossed by a second family in the darks.
float cross_hatching(Place place, float tone, float width, float wander) {
    float first = CROSSED == 0 ? tone : tone < 0.3 ? tone : mix(0.3, 1.0 - sqrt(1.0 - tone), ramp(0.5, 0.6, tone));
    float ink = hatching(place, place.across, first, width, wander) * step(1e-3, first);
#if CROSSED
    float second = 1.0 - (1.0 - tone) / max(1.0 - first, 1e-3);
    vec3 turned = 0.5 * place.across + 0.87 * cross(place.normal, place.across);
    ink += (1.0 - ink) * strokes(place, ANCHOR == 2 || FOLLOW == 1 ? rounded(turned) : normalize(turned), second, width, wander) * step(1e-3, second);
#endif
    return ink;
}

// One level of stipple: at most one round dot in each cell of a grid, each with its own rank.
float dots(vec2 at, mat2 to_pixels, float side, float tone, float radius) {
    vec2 cell = floor(at / side);
    vec4 random = texelFetch(noise_tile, ivec2(mod(cell + floor(noise_origin.xy + 31.0 * log2(side)), 256.0)), 0);
    float area = abs(determinant(to_pixels)) * side * side, wanted = tone * area / (PI * radius * radius);
    radius *= sqrt(max(wanted, 1.0)) * saturate((1.2 * wanted - random.r) / 0.2);
    float play = max(0.5 - (radius + 0.3) * inversesqrt(area), 0.0);
    float gap = length(to_pixels * (at - (cell + 0.5 + (2.0 * random.gb - 1.0) * play) * side));
    return ANTIALIAS == 1 ? saturate(radius - gap + 0.5) * min(2.0 * radius, 1.0) : float(gap < radius);
}

float stipple(Place place, float tone, float radius) {
    vec3 facing = abs(place.normal);
    mat3x2 flatten = facing.z >= max(facing.x, facing.y) ? mat3x2(1, 0, 0, 1, 0, 0) : facing.y > facing.x ? mat3x2(1, 0, 0, 0, 0, 1) : mat3x2(0, 0, 1, 0, 0, 1);
    mat2 to_pixels = inverse(mat2(flatten * place.dx, flatten * place.dy));
    float level = log2(2.6 * radius * place.pixel), paper = 1.0, part = fract(level);
    for (int i = 0; i < 3; i++) {  // finer levels give way to coarser ones as the picture shrinks
        float share = i == 0 ? 0.5 * (1.0 - part) : i == 1 ? 0.5 : 0.5 * part;
        paper *= 1.0 - dots(flatten * place.at, to_pixels, exp2(floor(level) + float(min(i, 1))) * (i == 2 ? 1.21 : 1.0), 1.0 - pow(1.0 - tone, share), radius);
    }
    return 1.0 - paper;
}
