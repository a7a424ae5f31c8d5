// The comic's last pass: lines of ink over flat greys, which screens of dots and hatching print.
#include "styles/comic/screens.glsl"
#include "styles/comic/sobel.glsl"
#include "styles/comic/steering.glsl"
#include "lib/background.glsl"
#include "lib/fixed_tones.glsl"
#include "lib/focus.glsl"
#include "lib/lines.glsl"
#include "lib/objects.glsl"
#include "lib/photo_strokes.glsl"
#include "lib/surface.glsl"

// The values of LAYER.
#define PICTURE_LAYER 0
#define LINES_LAYER 1
#define TONE_LAYER 2
#define FLAT_LAYER 3
#define SHAPES_LAYER 4  // the flat greys as they are printed, to be traced

// The values of ANCHOR: what the screens are fixed to.
#define PAGE_ANCHOR 0
#define OBJECT_ANCHOR 1
#define SURFACE_ANCHOR 2

// The values of SCREEN. The first chooses dots or lines by the grey.
#define DOTS_OR_LINES 0
#define CROSSED_LINES 1
#define TILED_SCREEN 2

uniform sampler2D value, phased;
uniform vec3 phases, edge_weights, line_color;
uniform vec2 thresholds, slant;  // slant: the cosine and sine of the screens' angle
out vec4 result;

float line_ink(ivec2 pixel) {
    float ink = line_at(pixel).cover;
#if SOBEL
    vec3 so_far[9];
    for (int i = 0; i < 9; i++) so_far[i] = vec3(fetch(phased, neighbour(i)).b, 0.0, 0.0);
    vec2 left = fetch(phased, pixel).rg;
    ink = 1.0 - dot(edge_weights, vec3(left, left.y * (1.0 - phases.z * sobel(so_far))));
#endif
    return ANTIALIAS == 1 ? ink : step(0.5, ink);
}

// Where this pixel lies on a screen that moves with the object whose middle is `anchor`.
vec2 on_object_screen(ivec2 pixel, vec3 anchor) {
    const float FURTHEST_ORIGIN = 1e4;  // in pixels; any further would cost precision
    const float SNAP_BIAS = 0.37;       // It keeps a centred object off a rounding boundary.
    vec2 origin = clamp(page_position(anchor), -FURTHEST_ORIGIN, FURTHEST_ORIGIN);
    return vec2(pixel) - (ANTIALIAS == 1 ? origin : floor(origin + SNAP_BIAS));
}

// The screen is projected along the world axis that the surface faces most. Its pitch is right at
// the focus.
vec3 on_surface_screen(Surface here, vec3 anchor) {
    const float LEAST_FORESHORTENING = 0.3;
    vec3 place = mat3(view_to_local) * (view_position(gl_FragCoord.xy, here.depth) - anchor);
    vec3 facing = abs(mat3(view_to_local) * here.normal);
    vec2 flattened = facing.y >= max(facing.x, facing.z) ? place.xz
                   : facing.x > facing.z                 ? place.zy
                                                         : place.xy;
    float scale = pixel_width(focus.x);
    float foreshortening = max(dot(here.normal, toward_eye(anchor)), LEAST_FORESHORTENING);
    return vec3(flattened.x, -flattened.y, pixel_width(here.depth) / foreshortening) / scale;
}

// Where this pixel lies on the screen of tone, and how wide it is there.
vec3 screen_position(ivec2 pixel) {
    if (ANCHOR == PAGE_ANCHOR) return vec3(pixel, 1.0);
    Surface here = surface_at(pixel);
    vec3 anchor = (local_to_view * vec4(anchor_of(here.id), 1.0)).xyz;
    if (ANCHOR == OBJECT_ANCHOR) return vec3(on_object_screen(pixel, anchor), 1.0);
    return on_surface_screen(here, anchor);
}

float tone_ink(ivec2 pixel, float grey, float steering) {
    const bool ON_PIXEL_GRID = ANCHOR != SURFACE_ANCHOR;
    const float PATCH_PITCHES = 2.0;
    float ink = 1.0 - grey;
    if (ink == 0.0 || ink == 1.0) return ink;
    if (DOTS + HATCHING == 0) return ANTIALIAS == 1 ? ink : step(0.5, ink);
    vec3 screen = screen_position(pixel);
#if SCREEN == CROSSED_LINES
    return cross_hatching(screen.xy, slant, ink, screen.z, ON_PIXEL_GRID);
#elif SCREEN == TILED_SCREEN
    return tiled(screen.xy, slant, ink, screen.z);
#endif
    float dotted = float(DOTS);
    if (DOTS + HATCHING == 2) dotted = ramp(thresholds.x, thresholds.y + 1e-6, grey);
    // Two levels cannot be blended, so there each patch takes one screen or the other.
    if (ANTIALIAS == 0) dotted = float(dotted > spread(floor(screen.xy / (PATCH_PITCHES * pitch))));
    vec2 steered = turned(slant) * hatch_turn(steering);
    float cover = 0.0;
    if (dotted > 0.0) cover += dotted * dots(screen.xy, slant, ink, screen.z, ON_PIXEL_GRID);
#if FIXED_TONES && ANTIALIAS
    if (fixed_tone(gl_FragCoord.xy) >= 0.0) cover = dotted * exact_dots(screen, slant, ink);
#endif
    if (dotted < 1.0) {
        cover += (1.0 - dotted) * hatching(screen.xy, steered, ink, screen.z, ON_PIXEL_GRID);
    }
    return cover;
}

// A strip of tone that is too narrow for a dot would print as crumbs. It takes the lighter of the
// tones beside it, or goes solid if it is dark.
float without_slivers(ivec2 pixel, float grey) {
    const float HALF_WIDTH = 0.4, DARK_GREY = 0.5;  // the first in pitches
    if (grey == 1.0) return grey;
    int reach = int(HALF_WIDTH * pitch + 0.5);
#pragma unroll 2
    for (int i = 0; i < 2; i++) {
        ivec2 arm = reach * ivec2(i, 1 - i);
        vec4 before = fetch(value, pixel - arm), after = fetch(value, pixel + arm);
        vec2 sides = max(vec2(before.r, after.r), 1.0 - vec2(before.a, after.a));
        float lighter = max(sides.x, sides.y), darker = min(sides.x, sides.y);
        bool is_solid = grey < DARK_GREY && (darker == 0.0 || darker > grey + DARK_GREY);
        if (sides.x != grey && sides.y != grey) return is_solid ? 0.0 : lighter;
    }
    return grey;
}

// How much of a pixel is solid black, once the blacks have lost their stairs and their specks.
// `beside` is the grey of what is not black round it.
float solid_cover(out float beside) {
    const vec2 AXIS_WEIGHTS = vec2(0.25, 0.375);  // of the pixel itself, and of each neighbour
    const vec2 EDGE_RAMP = vec2(0.27, 0.73);
    vec2 mean = vec2(0.0);
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        ivec2 arm = ivec2(i % 3, i / 3) - 1;
        float weight = AXIS_WEIGHTS[abs(arm.x) & 1] * AXIS_WEIGHTS[abs(arm.y) & 1];
        mean += weight * fetch(value, ivec2(gl_FragCoord.xy) + arm).rb;
    }
    float share = mean.y;
    beside = mean.x / max(1.0 - share, 1e-3);
    return ANTIALIAS == 1 ? ramp(EDGE_RAMP.x, EDGE_RAMP.y, share) : step(0.5, share);
}

// A line with solid black on both sides would be lost, so a white one is left there.
float reversed_line(ivec2 pixel) {
#if LAYER < FLAT_LAYER
    Line line = line_at(pixel);
    if (depth_noise > 0.0 || line.cover == 0.0) return 0.0;
    // A fast frame knows only roughly where the middle of the line is, so it looks further.
    vec2 middle = gl_FragCoord.xy + (NPR_FAST == 1 ? vec2(0.0) : line.way);
    float reach = line.half_width * float(1 + NPR_FAST) + float(TONE_CELL);
    float lightest = 0.0;
#pragma unroll 0
    for (int i = 0; i < 4 && lightest == 0.0; i++) {
        vec2 corner = vec2(2 * ivec2(i & 1, i >> 1) - 1);
        vec4 side = fetch(value, ivec2((middle + reach * corner) / float(TONE_CELL)));
        lightest = max(lightest, max(side.r, 1.0 - side.a));
    }
    return lightest == 0.0 ? line.cover : 0.0;
#else
    return 0.0;
#endif
}

struct Tone {
    float grey, steering, cover;
    float solid;  // the share of solid black, which `grey` then leaves out
    bool is_bare;
};

const bool IS_PRINTED = LAYER == PICTURE_LAYER || LAYER == TONE_LAYER;
const bool IS_CLEANED = BANDED == 1 && DOTS + HATCHING > 0 && (IS_PRINTED || LAYER == SHAPES_LAYER);

Tone cleaned_tone(ivec2 pixel) {
    vec4 own = fetch(value, pixel);
    float beside = 1.0, solid = IS_CLEANED ? solid_cover(beside) : 0.0, grey = own.r;
    if (IS_CLEANED) grey = grey == 0.0 ? min(beside, 1.0) : without_slivers(pixel, grey);
    if (LAYER == SHAPES_LAYER) grey = solid > 0.5 ? 0.0 : own.b > 0.0 ? float(IS_CLEANED) : grey;
    return Tone(grey, own.g, own.a, solid, own.r == 1.0 && solid == 0.0);
}

// One tap, which the driver filters, smooths the borders of solid black. On a large page the tones
// have a texel for each square of TONE_CELL pixels a side.
Tone fast_tone(ivec2 pixel) {
    const vec2 EDGE_RAMP = TONE_CELL == 1 ? vec2(0.0, 1.0) : vec2(0.2, 0.8);
    const float LEAST_SHARE = 0.02, ALMOST_WHITE = 0.98;
    vec2 at = TONE_CELL == 1 ? gl_FragCoord.xy + 0.5 * float(IS_CLEANED && ANTIALIAS == 1)
                             : (gl_FragCoord.xy - 0.5) / float(TONE_CELL) + 0.5;
    vec4 tap = textureLod(value, at / vec2(textureSize(value, 0)), 0.0);
    float cover = TONE_CELL == 1 ? tap.a : float(surface_at(pixel).id > 0.0);
    float solid = IS_CLEANED ? tap.b : 0.0, rest = tap.a - solid;
    float grey = rest > LEAST_SHARE ? tap.r / rest : 1.0;
    solid = ramp(EDGE_RAMP.x, EDGE_RAMP.y, solid / max(tap.a, LEAST_SHARE));
    if (ANTIALIAS == 0) solid = step(0.5, solid);
    // The driver's rounding must not leave specks on bare paper.
    return Tone(IS_CLEANED && grey > ALMOST_WHITE ? 1.0 : grey, MAIN_HATCH, cover, solid, false);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
#if NPR_FAST && !PHOTO
    Tone tone = fast_tone(pixel);
#else
    Tone tone = cleaned_tone(pixel);
#endif
    float cover = ANTIALIAS == 1 ? tone.cover : step(0.5, tone.cover), grey = tone.grey;
    float ink = LAYER == PICTURE_LAYER || LAYER == LINES_LAYER ? line_ink(pixel) : 0.0;
    float sheen = 0.0, drawn = 0.0;
#if PHOTO_STROKES
    // Features are inked, and black hair gets white strands.
    vec2 pen = pen_strokes_at(gl_FragCoord.xy) * cover;
    if (ANTIALIAS == 0 || LAYER == SHAPES_LAYER) pen = step(0.5, pen);
    drawn = pen.x;
    if (LAYER != TONE_LAYER && LAYER != FLAT_LAYER) ink = max(ink, drawn);
    if (IS_PRINTED) sheen = pen.y * tone.solid;
    // As a shape, a stroke is solid black.
    if (LAYER == SHAPES_LAYER) grey = max(grey * (1.0 - drawn), pen.y * tone.solid), ink = 0.0;
#endif
    // Bare paper on a white page needs no drawing either.
    bool blank = TRANSPARENT == 0 && tone.is_bare && drawn == 0.0 && background == vec3(1.0);
    if (ink == 0.0 && (cover == 0.0 || blank)) discard;
    float paper = LAYER == LINES_LAYER ? 1.0 : grey;
    if (IS_PRINTED) paper = (1.0 - tone.solid) * (1.0 - tone_ink(pixel, grey, tone.steering));
    float reversed = reversed_line(pixel);
    if (line_color_at(gl_FragCoord.xy, line_color) != vec3(0.0)) reversed = 0.0;  // It shows.
    if (drawn > 0.0) reversed = 0.0;
    if (reversed > 0.0) ink = 0.0;
    paper = max(paper, max(reversed, sheen));
    vec4 color = vec4(vec3(paper), 1.0) * (LAYER == LINES_LAYER ? 0.0 : cover);
#if IS_OVERHANG
    color = vec4(reversed);
#endif
    result = on_background(mix(color, vec4(line_color_at(gl_FragCoord.xy, line_color), 1.0), ink));
}
