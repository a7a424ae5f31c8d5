// Pen and ink: lines, and hatching or stipple for the tone.
#define CRISP
#include "lib/fixed_tones.glsl"
#include "lib/flow.glsl"
#include "lib/lines.glsl"
#include "lib/hatching.glsl"

// The values of LAYER. The last is the tone that the strokes stand for.
#define PICTURE_LAYER 0
#define LINES_LAYER 1
#define STROKES_LAYER 2
#define TONE_LAYER 3

uniform sampler2D tones, flow, surroundings, roughness, spots;
uniform vec3 line_color;
uniform float stroke_width, finer;
out vec4 result;

// A pen keeps one direction over a whole form, or its strokes would make a maze. It follows only a
// clear grain, and runs level over water.
vec3 pen_direction(vec3 followed) {
    const float CLEAR_GRAIN = 0.86, LEAST_CONTRAST = 1e-3, WATER = 0.4;
    vec3 tensor = on_page(flow, gl_FragCoord.xy).xyz;
    float trace = tensor.x + tensor.y, gap = 2.0 * largest_eigenvalue(tensor) - trace;
    if (on_page(surroundings, gl_FragCoord.xy).b > WATER) return vec3(0.0, 1.0, 0.0);
    return gap > CLEAR_GRAIN * trace + LEAST_CONTRAST ? followed : vec3(slant, 0.0);
}

// A stroke keeps its weight for some way, or a photograph's texture would break it into specks.
float along_stroke(float tone, vec3 across) {
    const float STEP = 2.2, MOST_GAIN = 2.0;  // the first in units
    vec2 way = STEP * unit * normalize(across.yx + 1e-6);
    float sum = tone;
#pragma unroll 2
    for (int i = 1; i <= 2; i++) {
        sum += on_page(tones, gl_FragCoord.xy + float(i) * way).r;
        sum += on_page(tones, gl_FragCoord.xy - float(i) * way).r;
    }
    return min(sum / 5.0, MOST_GAIN * tone);
}

void main() {
    const bool LINED = LAYER == PICTURE_LAYER || LAYER == LINES_LAYER;
    const vec2 BARE_TO_TONED = vec2(0.02, 0.055);  // The faintest tones are left as bare paper.
    float line = LINED ? line_at(ivec2(gl_FragCoord.xy)).cover : 0.0;
    vec4 seen = on_page(tones, gl_FragCoord.xy);
    if (seen.a + line == 0.0) discard;
    float tone = seen.r * smoothstep(BARE_TO_TONED.x, BARE_TO_TONED.y, seen.r);
    float given = fixed_tone(gl_FragCoord.xy);
    if (given >= 0.0) tone = given;
    float ink = LAYER == TONE_LAYER ? tone : 0.0;
#if LAYER == PICTURE_LAYER || LAYER == STROKES_LAYER
    const float DOT_SIZE = 0.85;  // its radius, in stroke widths
    const float STROKE_WANDER = 0.6;
    Place place = place_at(gl_FragCoord.xy, surface_at(ivec2(gl_FragCoord.xy)));
    const float LIGHT_WIDTH = 0.6;  // Light strokes are finer.
    const vec2 DARK_TO_LIGHT = vec2(0.9, 0.4);
    float fine = finer * ramp(DARK_TO_LIGHT.x, DARK_TO_LIGHT.y, tone);
    float width = stroke_width * mix(1.0, LIGHT_WIDTH, fine);
    float laid = tone;
#if PHOTO && FOLLOW
    place.across = pen_direction(place.across);
    if (given < 0.0) laid = along_stroke(tone, place.across);
#endif
    if (tone > 0.0) {
        ink = STIPPLE == 1 ? stipple(place, tone, DOT_SIZE * width)
                           : cross_hatching(place, laid, width, STROKE_WANDER);
    }
    // Small dark details, such as the edge of a pale thing, are put in with the point.
    const vec2 FAINT_TO_DRAWN = vec2(0.14, 0.34);
#if PHOTO
    // So are small deep darks. A broad one is cross-hatched, with paper between the strokes.
    const vec2 HATCHED_TO_SOLID = vec2(0.61, 0.66), BROAD_TO_SMALL = vec2(0.68, 0.58);
    float is_small = ramp(BROAD_TO_SMALL.x, BROAD_TO_SMALL.y,
                          on_page(surroundings, gl_FragCoord.xy).r);
    float point = max(smoothstep(FAINT_TO_DRAWN.x, FAINT_TO_DRAWN.y, seen.g),
                      smoothstep(HATCHED_TO_SOLID.x, HATCHED_TO_SOLID.y, tone) * is_small);
    // In rock and foliage either would be blots, so there the strokes carry it all.
    const vec2 ROUGH_TO_CALM = vec2(0.29, 0.25);
    point *= ramp(ROUGH_TO_CALM.x, ROUGH_TO_CALM.y, on_page(roughness, gl_FragCoord.xy).a);
#else
    float point = HAS_SPOTS == 1 ? on_page(spots, gl_FragCoord.xy).r : 0.0;
#endif
    if (given >= 0.0) point = 0.0;
    if (given == 1.0) ink = 1.0;
    if (STIPPLE == 0) ink = max(ink, ANTIALIAS == 1 ? point : step(0.5, point));
#endif
    vec4 paper = vec4(LAYER == LINES_LAYER ? 0.0 : seen.a);
    vec3 color = line > ink ? line_color_at(gl_FragCoord.xy, line_color) : line_color;
    result = on_background(mix(paper, vec4(color, 1.0), max(ink, line)));
}
