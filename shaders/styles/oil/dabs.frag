// One layer of brush strokes along the flow. Each takes its colour from under its middle, is mixed
// a little differently, and stops where the picture differs too much from it.
#include "lib/flow.glsl"
#include "lib/paper.glsl"

uniform sampler2D image, flow, below, below_height;
uniform float brush, tolerance, variation;  // brush: a stroke's width in pixels
uniform vec4 ground;

layout(location = 0) out vec4 color;
layout(location = 1) out vec4 height;

struct Dab {
    vec4 random;  // four numbers in 0..1; the third says which dab lies on top
    vec2 at;      // where this pixel is, along and across it, in -1..1
    float cover;
    vec4 paint;
};

// The picture, over a ground that is brightest and warmest toward the key light.
vec4 wanted(vec2 page) {
    const vec2 GLOW_CENTRE = vec2(0.38, 0.36);
    const float PEAK_GLOW = 1.35, GLOW_FALLOFF = 0.85;
    vec4 seen = on_page(image, page);
    float glow = PEAK_GLOW - GLOW_FALLOFF * distance(page / page_size, GLOW_CENTRE);
    return seen + ground * vec4(glow * glow, glow * sqrt(abs(glow)), glow, 1.0) * (1.0 - seen.a);
}

vec4 random_of_cell(vec2 cell) {
    const float UNDERPAINT_OFFSET = 90.0;  // The first layer has random numbers of its own.
    vec2 texel = cell + floor(noise_origin.xy) + UNDERPAINT_OFFSET * float(FIRST);
    return texelFetch(noise_tile, ivec2(mod(texel, 256.0)), 0);
}

// Where the picture is flat, a faint random tensor turns the strokes roughly along a diagonal.
vec2 stroke_direction(vec2 middle, vec4 random) {
    const float STRAY_WEIGHT = 0.004, DIAGONAL_BIAS = 0.2;
    vec3 stray = vec3(random.x, 1.0 - random.x, DIAGONAL_BIAS + random.y);
    return along_flow(on_page(flow, middle).xyz + STRAY_WEIGHT * stray);
}

// A later layer paints only where the one below is wrong. Some dabs are keener than others.
float is_needed(vec4 paint, vec2 middle, float keenness) {
    const float LEAST_ERROR = 0.035, LEAST_KEENNESS = 0.3;
    return step(LEAST_ERROR, distance(paint, on_page(below, middle)) * (LEAST_KEENNESS + keenness));
}

// The dab of a cell next to this pixel's, in a jittered grid. `own` is the colour wanted here.
Dab dab_beside(vec2 page, vec2 neighbour, vec4 own) {
    const float SPACING_IN_BRUSHES = 1.25, JITTER = 0.6, HALF_LENGTH_IN_SPACINGS = 1.25;
    const float FADING_FROM = 0.8;  // of the tolerance
    float spacing = SPACING_IN_BRUSHES * brush;
    vec2 cell = floor(page / spacing) + neighbour;
    vec4 random = random_of_cell(cell);
    vec2 middle = (cell + 0.5 + JITTER * (random.xy - 0.5)) * spacing;
    vec2 along = stroke_direction(middle, random), across = vec2(-along.y, along.x);
    vec2 at = vec2(dot(page - middle, along) / (HALF_LENGTH_IN_SPACINGS * spacing),
                   dot(page - middle, across) / (0.5 * brush));
    vec4 paint = wanted(middle);
    float cover = saturate((1.0 - length(vec2(at.x * at.x, at.y))) * 0.5 * brush);
    cover *= ramp(tolerance, FADING_FROM * tolerance, distance(paint, own));
    if (FIRST == 0) cover *= is_needed(paint, middle, random.w);
    return Dab(random, at, cover, paint);
}

// Two noises in -0.5..0.5, drawn out along the dab.
vec2 bristle_marks(Dab dab) {
    const float FREQUENCY_ALONG = 0.55, FREQUENCY_ACROSS = 0.22, NOISE_SLICES = 40.0;
    vec2 at = dab.at * vec2(FREQUENCY_ALONG, FREQUENCY_ACROSS * brush / unit);
    return noise(vec3(at, NOISE_SLICES * dab.random.x)) - 0.5;
}

// Each dab is mixed a little lighter or darker, and warmer or cooler. Dark paint varies less.
vec4 mixed_paint(Dab dab, float streak) {
    const float STREAKINESS = 0.5, BLACK_VARIATION = 0.35, LIGHT_VARIATION = 0.65;
    const vec3 VALUE_SHIFT = vec3(0.17), WARMTH_SHIFT = vec3(0.09, 0.01, -0.1);
    vec3 shift = (dab.random.w - 0.5 + STREAKINESS * streak) * VALUE_SHIFT +
                 (dab.random.y - 0.5) * WARMTH_SHIFT;
    vec4 paint = dab.paint;
    float share = BLACK_VARIATION + LIGHT_VARIATION * luminance(paint.rgb);
    paint.rgb += variation * shift * share * paint.a;
    return clamp(paint, 0.0, paint.a);
}

// The brush leaves grooves, and pushes paint to one end and to both sides.
float paint_height(vec2 at, float groove) {
    const float MEAN_HEIGHT = 0.5, GROOVE_DEPTH = 0.3, END_RISE = 0.12, SIDE_RISE = 0.12;
    return MEAN_HEIGHT + GROOVE_DEPTH * groove + END_RISE * at.x + SIDE_RISE * at.y * at.y;
}

void main() {
    const float CANVAS_HEIGHT = 0.4;
    vec2 page = gl_FragCoord.xy;
    vec4 own = wanted(page);
    color = FIRST == 1 ? own : fetch(below, ivec2(page));
    height = FIRST == 1 ? vec4(CANVAS_HEIGHT) : fetch(below_height, ivec2(page));
    Dab top = Dab(vec4(0.0), vec2(0.0), 0.0, color);
#pragma unroll 9
    for (int i = 0; i < 9; i++) {
        Dab dab = dab_beside(page, vec2(i % 3 - 1, i / 3 - 1), own);
        if (dab.cover > 0.0 && dab.random.z + dab.cover > top.random.z + top.cover) top = dab;
    }
    vec2 bristles = bristle_marks(top);
    color = mix(color, mixed_paint(top, bristles.x), top.cover);
    height = mix(height, vec4(paint_height(top.at, bristles.y)), top.cover);
}
