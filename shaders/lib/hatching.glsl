// A tonal art map, after Praun, Hoppe, Webb and Finkelstein, "Real-Time Hatching", but evaluated
// and not stored. Strokes lie on parallel planes through the scene. Each level of the map adds the
// planes halfway between those of the level before, so the strokes of a lighter tone, or of a
// smaller picture, are always among those of a darker or larger one. Widths are kept in pixels.
#include "lib/direction_field.glsl"
#include "lib/objects.glsl"
#include "lib/paper.glsl"

// The values of ANCHOR: what the strokes stay fixed to.
#define HATCHING_ON_PAGE 0
#define HATCHING_ON_OBJECT 1
#define HATCHING_ON_SURFACE 2

uniform sampler2D direction_field;
uniform vec2 slant;  // across strokes that do not follow the form

// A pixel, in the space that the strokes are fixed in.
struct Place {
    vec3 at, dx, dy;  // a position, and its change for a pixel along each axis
    vec3 normal, across;
    float pixel;  // the width of a pixel that faces the eye
};

// A stroke's key comes from its plane's offset and direction, so it is the same at every level.
// Both are rounded, so that it is also the same on every driver.
uint stroke_key(float offset, vec3 across) {
    const vec3 PER_DIRECTION = vec3(97.0, 163.0, 227.0);
    uint bits = offset == 0.0 ? 0u : (floatBitsToUint(offset) + 8u) >> 4;
    return 4u * bits + 0x9e3779b9u * uint(int(round(dot(across, PER_DIRECTION))));
}

// A random value in 0..1 for each key and seed. Integers give the same one on every driver.
float stroke_hash(uint key) {
    const uint MIXER = 0x045d9f3bu;
    key += floatBitsToUint(noise_origin.x);
    key = (key ^ (key >> 16)) * MIXER;
    key = (key ^ (key >> 16)) * MIXER;
    return float(int(key >> 8)) / exp2(24.0);
}

vec3 field_direction_at(vec2 page) {
    ivec2 texel = ivec2(page / page_size * vec2(textureSize(direction_field, 0)));
    return 2.0 * fetch(direction_field, texel).xyz - 1.0;
}

// A step across the page is pushed along the line of sight until it lies in the tangent plane.
Place place_on_surface(vec2 page, Surface here, vec3 across) {
    const float LEAST_FACING = 0.15;  // a cosine; it bounds the push at a silhouette
    vec3 eye = toward_eye(view_position(page, here.depth));
    float facing = dot(here.normal, eye);
    vec3 push = eye / max(abs(facing), LEAST_FACING) * sign(facing + 1e-9);
    vec3 dx = vec3(pixel_width(here.depth), 0.0, 0.0), dy = -dx.yxz;
    mat3 turn = mat3(view_to_local);
    return Place(mark_position(page, here.depth),
                 turn * (dx - push * dot(dx, here.normal)),
                 turn * (dy - push * dot(dy, here.normal)),
                 turn * here.normal, across, pixel_width(here.depth));
}

Place place_on_page(vec2 page, vec3 across) {
    const float UNIT_LENGTH = 256.0;  // in reference pixels, about the scene's radius on the page
    float pixel = 1.0 / (UNIT_LENGTH * unit);
    return Place(vec3(page.x, -page.y, 0.0) * pixel, vec3(pixel, 0.0, 0.0), vec3(0.0, -pixel, 0.0),
                 vec3(0.0, 0.0, 1.0), across, pixel);
}

// Where the middle of an object is on the page.
vec2 hatching_origin(float id) {
    const float FURTHEST = 1e4;  // in pixels; further out, floats are too coarse for strokes
    vec3 middle = (local_to_view * vec4(anchor_of(id), 1.0)).xyz;
    return clamp(page_position(middle), -FURTHEST, FURTHEST);
}

Place place_at(vec2 page, Surface here) {
    vec3 field_direction = field_direction_at(page);
#if ANCHOR == HATCHING_ON_SURFACE
    return place_on_surface(page, here, field_direction);
#else
    if (ANCHOR == HATCHING_ON_OBJECT) page -= hatching_origin(here.id);
    return place_on_page(page, FOLLOW == 1 ? field_direction : vec3(slant, 0.0));
#endif
}

// Noise on the surface that changes over about `pixels` at any zoom.
vec2 steady_noise(Place place, float pixels, vec3 shift) {
#if ANCHOR != HATCHING_ON_SURFACE
    return noise(place.at / (pixels * place.pixel) + shift);  // It has no zoom.
#endif
    float octave = log2(pixels * place.pixel), part = fract(octave);
    vec3 at = place.at * exp2(-floor(octave));
    return faded_noise(noise(at + shift), noise(0.5 * at + shift), part);
}

// How much wider than usual the strokes of a tone are. Light tones have thinner strokes, and dark
// tones have wider strokes instead of more of them.
float stroke_width_gain(float tone) {
    const float DENSEST_TONE = 0.42;
    const float THINNEST = 0.45;
    const float THINNING_SPAN = 0.2;  // the change of tone that adds one whole width
    return max(1.0, tone / DENSEST_TONE) * min(1.0, THINNEST + tone / THINNING_SPAN);
}

// How far a stroke has grown in, 0..1. Even rows are in the coarser level too, and so are whole.
// Each odd row grows in at its own moment between the two levels.
float stroke_growth(float row, float level, uint key) {
    const float GROWTH_SPAN = 0.4;               // how gradually one stroke appears
    float due = exp2(1.0 - fract(level)) - 1.0;  // the share of odd rows that the tone needs
    if (mod(row, 2.0) < 0.5) return 1.0;
    return saturate(((1.0 + GROWTH_SPAN) * due - stroke_hash(key)) / GROWTH_SPAN);
}

// The hand's pressure and sideways drift along one stroke, each in about 0..1.
vec2 stroke_hand(Place place, uint key) {
#if NPR_GRAPHITE
    const float WAVELENGTH = 40.0;  // in reference pixels
#else
    const float WAVELENGTH = 15.0;
#endif
    const float NOISE_SPREAD = 97.0;  // gives each stroke a part of the noise to itself
    vec3 shift = NOISE_SPREAD * vec3(stroke_hash(key + 1u), stroke_hash(key + 2u), 0.0);
    return steady_noise(place, WAVELENGTH * unit, shift);
}

// A stroke swells with the hand's pressure, and breaks off where the pen lifts.
float stroke_half_width(float width, float grown, float pressure) {
    const vec2 PEN_CONTACT = vec2(0.08, 0.58);  // the pressures of no mark and of the widest
    const float SWELL = 1.5, TONE_TRIM = 0.9;   // together they make up for what lifting loses
    float contact = smoothstep(PEN_CONTACT.x, PEN_CONTACT.y, pressure);
    return 0.5 * width * grown * SWELL * contact * TONE_TRIM;
}

// How many pixels a stroke may wander over and stay clear of neighbours that are `room` away.
float stroke_play(float room, float width) {
    const float SWOLLEN_WIDTH = 1.4;  // in usual widths
    const float CLEARANCE = 1.0;      // in pixels
    const float MOST_PLAY = 3.0;      // in reference pixels
    return min(max(room - SWOLLEN_WIDTH * width - CLEARANCE, 0.0), MOST_PLAY * unit);
}

// One family of strokes, across `across`, that covers `tone` of the page on average.
float strokes(Place place, vec3 across, float tone, float width, float wander) {
    const float LEAST_RATE = 0.2;  // in pixel widths, where the planes graze the surface
    const vec2 UNRESOLVED_ROOM = vec2(2.0, 1.2);  // in pixels: strokes fade to a flat grey

    tone = max(tone, 1e-4);
    width *= stroke_width_gain(tone);
    // The rate is how far one pixel goes through the planes.
    vec2 gradient = vec2(dot(across, place.dx), dot(across, place.dy));
    float rate = max(length(gradient), LEAST_RATE * place.pixel);
#ifdef CRISP
    // A pen's strokes get wider where they would be too close to be told apart.
    const vec2 LEAST_PITCH = vec2(3.0, 4.0), OPEN_TO_DENSE = vec2(0.42, 0.52);  // pixels, and tones
    float density = ramp(OPEN_TO_DENSE.x, OPEN_TO_DENSE.y, tone);
    width = max(width, mix(LEAST_PITCH.x, LEAST_PITCH.y, density) * tone * min(unit, 1.0));
#endif
    float level = log2(rate * width / tone), spacing = exp2(floor(level));
    float phase = dot(place.at, across) / spacing, row = floor(phase + 0.5);
    uint key = stroke_key(row * spacing, across);

    float grown = stroke_growth(row, level, key);
#ifdef CRISP
    // A wide stroke spills into the row beside it, if that has no stroke of its own yet.
    const float BARELY_GROWN = 0.25;
    if (grown < BARELY_GROWN) {
        row = 2.0 * floor(0.5 * phase + 0.5);
        key = stroke_key(row * spacing, across);
        grown = 1.0;
    }
#endif
    vec2 hand = stroke_hand(place, key);
    float room = spacing / rate;  // between rows, in pixels
    float half_width = stroke_half_width(width, grown, hand.x);
    float gap = abs((phase - row) * room + (hand.y - 0.5) * wander * stroke_play(room, width));
    if (ANTIALIAS == 0) return float(gap < half_width);
    float cover = saturate(half_width - gap + 0.5) - saturate(-half_width - gap + 0.5);
#if NPR_GRAPHITE
    // The side of the lead leaves a mark with soft edges, and no two are pressed alike.
    const float LIGHTEST = 0.65, SOFT_REACH = 1.9;
    float reach = min(SOFT_REACH * half_width + 0.4, 0.5 * room + 0.5);
    cover = saturate(1.0 - gap / reach) * 2.0 * half_width / reach;  // as much as a hard one's
    cover *= mix(LIGHTEST, 2.0 - LIGHTEST, stroke_hash(key + 3u));
#endif
#ifdef CRISP
    const float SMALLEST_CRISP = 0.7;  // unit; in a smaller picture such strokes would be coarse
    if (unit > SMALLEST_CRISP) return cover;
#endif
    return mix(cover, tone, ramp(UNRESOLVED_ROOM.x, UNRESOLVED_ROOM.y, room));
}

// Planes must not turn within a patch, so directions are rounded to some fifty: those of the points
// on a cube with five to a side. Opposite directions give the same result.
vec3 rounded_direction(vec3 direction) {
    const vec3 BASE_FIVE = vec3(1.0, 5.0, 25.0);  // numbers the points, so that none of them is 0
    float largest = max(max(abs(direction.x), abs(direction.y)), abs(direction.z));
    vec3 steps = floor(2.0 * direction / largest + 0.5);
    return normalize(steps * sign(dot(steps, BASE_FIVE)));
}

// The tone of each of two families of strokes that together cover `tone`.
float tone_for_two_families(float tone) { return 1.0 - sqrt(1.0 - tone); }

const float LEAST_FAMILY_TONE = 1e-3;  // a lighter family of strokes is left out

struct Family {
    vec3 across;
    float tone;
};

// A family of strokes, and maybe another that crosses it. Where two rounded directions meet, each
// takes half of the first one's tone, so patches overlap without a seam.
float laid_strokes(Place place, Family own, Family crossing, float width, float wander) {
    const int OWN = 0, OVERLAPPING = 1, CROSSING = 2, DONE = 3;
#if ANCHOR == HATCHING_ON_SURFACE || FOLLOW == 1
    const float SEAM_ANGLE = 0.035;     // in radians: how far a patch reaches into the next
    const float SAME_DIRECTION = 0.01;  // far less than rounded directions differ by
    vec3 aside = SEAM_ANGLE * cross(place.normal, own.across);
    vec3 first = rounded_direction(own.across + aside);
    vec3 second = rounded_direction(own.across - aside);
    bool overlaps = distance(first, second) > SAME_DIRECTION;
#else
    vec3 first = normalize(own.across), second = first;
    bool overlaps = false;
#endif
    float tone = overlaps ? tone_for_two_families(own.tone) : own.tone, paper = 1.0;
    float shown = step(LEAST_FAMILY_TONE, own.tone);
    int next = OWN, last = crossing.tone < LEAST_FAMILY_TONE ? DONE : CROSSING;
    // Most pixels need one family, and llvmpipe skips work only by leaving a loop.
    do {
        bool crosses = next == CROSSING;
        vec3 across = crosses ? crossing.across : next == OWN ? first : second;
        float ink = strokes(place, across, crosses ? crossing.tone : tone, width, wander);
        paper *= 1.0 - (crosses ? ink : shown * ink);
        next = crosses ? DONE : next == OWN && overlaps ? OVERLAPPING : last;
    } while (next != DONE);
    return 1.0 - paper;
}

float hatching(Place place, vec3 across, float tone, float width, float wander) {
    return laid_strokes(place, Family(across, tone), Family(across, 0.0), width, wander);
}

// The first family of cross-hatching carries light tones alone. Then it holds still while the
// second comes in, and in the darks the two are equal.
float first_family_tone(float tone) {
    const float HELD_TONE = ANCHOR == HATCHING_ON_PAGE && FOLLOW == 1 ? 0.42 : 0.3;
    const vec2 EVENING_OUT = vec2(0.5, 0.6);  // the tones over which the two become equal
    float evenness = ramp(EVENING_OUT.x, EVENING_OUT.y, tone);
    return tone < HELD_TONE ? tone : mix(HELD_TONE, tone_for_two_families(tone), evenness);
}

// Hatching, crossed by a second family in the darks.
float cross_hatching(Place place, float tone, float width, float wander) {
#if NPR_GRAPHITE
    const vec2 CROSSING = vec2(0.89, 0.45);  // 27 degrees: any more would look woven
#else
    const vec2 CROSSING = vec2(0.5, 0.87);  // the cosine and sine of 60 degrees
#endif
    if (CROSSED == 0) return hatching(place, place.across, tone, width, wander);
    float first = first_family_tone(tone), second = 1.0 - (1.0 - tone) / max(1.0 - first, 1e-3);
    vec3 turned = CROSSING.x * place.across + CROSSING.y * cross(place.normal, place.across);
    bool follows_form = ANCHOR == HATCHING_ON_SURFACE || FOLLOW == 1;
    vec3 across = follows_form ? rounded_direction(turned) : normalize(turned);
    return laid_strokes(place, Family(place.across, first), Family(across, second), width, wander);
}

// The random values of one cell in the stipple grid whose cells have this `side`.
vec4 stipple_random(vec2 cell, float side) {
    const float TILE_SIDE = 256.0;   // of noise_tile
    const float LEVEL_SHIFT = 31.0;  // in texels, so that each level has its own pattern
    vec2 shift = floor(noise_origin.xy + LEVEL_SHIFT * log2(side));
    return texelFetch(noise_tile, ivec2(mod(cell + shift, TILE_SIDE)), 0);
}

// One level of stipple: at most one round dot in each cell of a grid, each with its own rank. A dot
// grows in as the tone passes its rank. Once every cell has a dot, the dots swell.
float stipple_level(vec2 at, mat2 to_pixels, float side, float tone, float radius) {
    const float GROWTH_SPAN = 0.2;  // how gradually one dot appears
    const float CLEARANCE = 0.3;    // in pixels, between a dot and the side of its cell
    vec2 cell = floor(at / side);
    vec4 random = stipple_random(cell, side);
    float rank = random.r;
    float area = abs(determinant(to_pixels)) * side * side;
    float wanted = tone * area / (PI * radius * radius);  // dots to a cell
    float grown = saturate(((1.0 + GROWTH_SPAN) * wanted - rank) / GROWTH_SPAN);
    radius *= sqrt(max(wanted, 1.0)) * grown;
    float play = max(0.5 - (radius + CLEARANCE) * inversesqrt(area), 0.0);
    vec2 centre = (cell + 0.5 + (2.0 * random.gb - 1.0) * play) * side;
    float gap = length(to_pixels * (at - centre));
    if (ANTIALIAS == 0) return float(gap < radius);
    return saturate(radius - gap + 0.5) * min(2.0 * radius, 1.0);
}

// The projection that drops the axis nearest to `normal`.
mat3x2 stipple_projection(vec3 normal) {
    const mat3x2 DROP_X = mat3x2(0, 0, 1, 0, 0, 1);
    const mat3x2 DROP_Y = mat3x2(1, 0, 0, 0, 0, 1);
    const mat3x2 DROP_Z = mat3x2(1, 0, 0, 1, 0, 0);
    vec3 facing = abs(normal);
    return facing.z >= max(facing.x, facing.y) ? DROP_Z : facing.y > facing.x ? DROP_Y : DROP_X;
}

// Three grids of dots share the tone. The finest gives way to the coarsest as the picture shrinks.
float stipple(Place place, float tone, float radius) {
    const float FINE_SIDE = 2.6;        // of a cell, in radii, before rounding to a power of two
    const float COARSE_STRETCH = 1.21;  // keeps the coarsest grid out of step with the middle one
    mat3x2 flatten = stipple_projection(place.normal);
    mat2 to_pixels = inverse(mat2(flatten * place.dx, flatten * place.dy));
    float level = log2(FINE_SIDE * radius * place.pixel), part = fract(level);
    float paper = 1.0;
    for (int i = 0; i < 3; i++) {
        float share = i == 0 ? 0.5 * (1.0 - part) : i == 1 ? 0.5 : 0.5 * part;
        float side = exp2(floor(level) + float(min(i, 1))) * (i == 2 ? COARSE_STRETCH : 1.0);
        float own_tone = 1.0 - pow(1.0 - tone, share);
        paper *= 1.0 - stipple_level(flatten * place.at, to_pixels, side, own_tone, radius);
    }
    return 1.0 - paper;
}
