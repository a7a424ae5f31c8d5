// Dot and line screens whose ink covers exactly the share asked for. Positions are in pixels.
#include "lib/common.glsl"

uniform float pitch;

const float GRID_NUDGE = 0.001;       // in periods; it keeps pixels off the borders of cells
const float COVER_TOLERANCE = 0.007;  // the error of tone that is accepted for a regular pattern

// Turns the page so that x runs at an angle, anticlockwise from the right: (cosine, sine).
mat2 turned(vec2 slant) { return mat2(slant, -slant.y, slant.x); }

// Evenly spread numbers in 0..1, from Roberts's R2 sequence.
float spread(vec2 cell) { return fract(0.5 + dot(cell, vec2(0.7548777, 0.5698403))); }

// Rounds a count of pixels, up in as many cells as its fraction says. Within `tolerance` of a
// whole number, every cell gets that number, which looks cleaner.
float dithered(float count, float tolerance, vec2 cell) {
    float nearest = floor(count + 0.5);
    return abs(count - nearest) <= tolerance ? nearest : floor(count + spread(cell));
}

// The cover of a disc of `area` pixels, with an edge `blur` wide that adds no area.
float disc(float distance, float area, float blur) {
    float least = PI * blur * blur / 3.0;  // a cone, with no flat top: smaller dots only fade
    float radius = sqrt(max(area, least) / PI - blur * blur / 12.0);
    return saturate(0.5 + (radius - distance) / blur) * min(area / least, 1.0);
}

// How many pixels of this pixel's cell are nearer its centre.
float rank_in_cell(vec2 offset, mat2 turn) {
    const vec2 TIE_BREAK = vec2(0.013, 0.029);
    const float LARGEST_DOT = 0.4;  // the radius at half cover, in pitches
    vec2 centre = -(offset * turn);
    float own = dot(offset + TIE_BREAK, offset + TIE_BREAK);
    float reach = LARGEST_DOT * pitch + 1.0, rank = 0.0;
#pragma unroll 0
    for (float y = ceil(centre.y - reach); y <= centre.y + reach; y++) {
#pragma unroll 0
        for (float x = ceil(centre.x - reach); x <= centre.x + reach; x++) {
            vec2 other = offset + turn * vec2(x, y);
            float inside = step(max(abs(other.x), abs(other.y)), 0.5 * pitch);
            rank += inside * float(dot(other + TIE_BREAK, other + TIE_BREAK) < own);
        }
    }
    return own < reach * reach ? rank : pitch * pitch;  // beyond any dot of half cover
}

const float LARGEST_RANKED = 12.0;  // pitch; larger dots have pixels enough to be plain discs

// Black dots up to half cover, and white dots on black beyond it.
float dots(vec2 at, vec2 slant, float ink, float blur, bool on_pixels) {
    mat2 turn = turned(slant);
    bool reversed = ink > 0.5;
    vec2 grid = turn * at / pitch + (reversed ? 0.0 : 0.5) + GRID_NUDGE;
    vec2 cell = floor(grid), offset = (grid - cell - 0.5) * pitch;
    float share = reversed ? 1.0 - ink : ink, cover;
    if (ANTIALIAS == 1) {
        const float WIDEST_BLUR = 0.4;  // in pitches
        blur = min(blur, WIDEST_BLUR * pitch);
        cover = disc(length(offset), share * pitch * pitch, blur);
    } else if (on_pixels && pitch <= LARGEST_RANKED) {
        float area = pitch * pitch;
        float count = dithered(share * area, COVER_TOLERANCE * area, cell);
        cover = float(rank_in_cell(offset, turn) < count);
    } else {
        offset += (vec2(spread(cell), spread(cell.yx)) - 0.5) * turn * blur;  // unbiases the count
        cover = float(PI * dot(offset, offset) < share * pitch * pitch);
    }
    return reversed ? 1.0 - cover : cover;
}

// Small dots that fit the grid of pixels all err alike, by up to 4% of ink. Four taps mend that.
// `place` is the pixel's position on the screen, and its width there.
float exact_dots(vec3 place, vec2 slant, float ink) {
    float cover = 0.0;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec2 at = place.xy + place.z * (0.5 * vec2(i & 1, i >> 1) - 0.25);
        cover += 0.25 * dots(at, slant, ink, 0.5 * place.z, false);
    }
    return cover;
}

// The ink from the start of a line screen up to `x`, both in periods.
vec2 ink_before(vec2 x, float ink) { return floor(x) * ink + min(fract(x), ink); }

float hatching(vec2 at, vec2 slant, float ink, float blur, bool on_pixels) {
    vec2 across = slant.yx;
    float phase = dot(at, across) / pitch + GRID_NUDGE;
    float line = floor(phase + 0.5), offset = phase - line;
    if (ANTIALIAS == 1) {
        // The boxes of a row of pixels tile the screen, so its tone is exact at any angle. Two
        // of them make up the rest of a pixel's width.
        const float BOX_DEVIATION = 0.289;
        vec2 sides = abs(across) * blur / pitch;
        float reach = 0.5 * max(sides.x, sides.y), apart = BOX_DEVIATION * min(sides.x, sides.y);
        vec2 x = offset + 0.5 * ink + vec2(-apart, apart);
        return dot(ink_before(x + reach, ink) - ink_before(x - reach, ink), vec2(0.25 / reach));
    }
    if (!on_pixels) return float(abs(offset) < 0.5 * ink);
    // Each line crosses each column, or row, in a whole number of pixels.
    bool steep = abs(across.x) > abs(across.y);
    float period = pitch / max(abs(across.x), abs(across.y));
    vec2 crossing = vec2(floor(steep ? at.y : at.x), line);
    float run = dithered(ink * period, COVER_TOLERANCE * period, crossing);
    return float(ink >= 1.0 || abs(offset) * period < 0.5 * run);
}

// Two line screens at right angles. Each leaves the root of the paper that both leave together.
float cross_hatching(vec2 at, vec2 slant, float ink, float blur, bool on_pixels) {
    float each = 1.0 - sqrt(1.0 - ink);
    return 1.0 - (1.0 - hatching(at, slant, each, blur, on_pixels)) *
                     (1.0 - hatching(at, npr_quarter_turn(slant), each, blur, on_pixels));
}

// A tile whose texels are ranked evenly from 0 to 1, and are inked in that order. Its width on the
// page is `pitch` times `tile_pitches`.
uniform sampler2D screen_tile;
uniform float tile_pitches;

float tiled(vec2 at, vec2 slant, float ink, float blur) {
    const vec2 TAPS[4] = vec2[](vec2(-1, -3), vec2(3, -1), vec2(1, 3), vec2(-3, 1));  // in eighths
    vec2 size = vec2(textureSize(screen_tile, 0));
    float cover = 0.0;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        vec2 place = turned(slant) * (at + 0.5 + float(ANTIALIAS) * blur * TAPS[i] / 8.0);
        vec2 texel = mod(floor(place * size.x / (pitch * tile_pitches)), size);
        cover += float(fetch(screen_tile, ivec2(texel)).r < ink);
    }
    return cover / 4.0;
}
