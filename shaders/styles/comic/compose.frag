// Edges times tone. LAYER: 0 the picture, 1 its lines, 2 its tone, 3 its flat greys.
#include "styles/comic/screens.glsl"
#include "styles/comic/sobel.glsl"
#include "lib/background.glsl"
#include "lib/field.glsl"
#include "lib/objects.glsl"
#include "lib/surface.glsl"
#include "lib/valleys.glsl"

uniform sampler2D value, outlines, marks, phased;
uniform vec3 phases, edge_weights;
uniform vec2 thresholds, slant;  // slant: the cosine and sine of the screens' angle
uniform float line_width;
out vec4 result;

float line_ink(ivec2 pixel) {
    float ink = 0.0;
#if SOBEL
    vec3 so_far[9];
    for (int i = 0; i < 9; i++) so_far[i] = vec3(fetch(phased, neighbour(i)).b, 0.0, 0.0);
    vec2 left = fetch(phased, pixel).rg;
    ink = 1.0 - dot(edge_weights, vec3(left, left.y * (1.0 - phases.z * sobel(so_far))));
#endif
#if OUTLINES
    ink = fetch(outlines, pixel).r;
#endif
#if VALLEYS
    ink = max(ink, valley_cover());
#endif
#if MARKS
    ink = max(ink, field_cover(marks, gl_FragCoord.xy));
#endif
    return ANTIALIAS == 1 ? ink : step(0.5, ink);
}

// Where this pixel lies on the screen of tone, and how wide it is there.
// ANCHOR: 0 the page, 1 the object, 2 its surface.
vec3 screen_position(ivec2 pixel) {
    if (ANCHOR == 0) return vec3(pixel, 1.0);
    Surface here = surface_at(pixel);
    vec3 anchor = (local_to_view * vec4(anchor_of(here.id), 1.0)).xyz;
    if (ANCHOR == 1) {
        vec2 origin = clamp(page_position(anchor), -1e4, 1e4);
        return vec3(vec2(pixel) - (ANTIALIAS == 1 ? origin : floor(origin + 0.37)), 1.0);
    }
    // Projected along the world axis that the surface faces most. The pitch is right at the
    // scene's centre.
    vec3 place = mat3(view_to_local) * (view_position(gl_FragCoord.xy, here.depth) - anchor);
    vec3 facing = abs(mat3(view_to_local) * here.normal);
    vec2 flattened = facing.y >= max(facing.x, facing.z) ? place.xz : facing.x > facing.z ? place.zy : place.xy;
    float scale = pixel_width(max(-local_to_view[3].z, 0.5));
    float slant = max(dot(here.normal, toward_eye(anchor)), 0.3);
    return vec3(vec2(flattened.x, -flattened.y), pixel_width(here.depth) / slant) / scale;
}

float tone_ink(ivec2 pixel, float grey, float steering) {
    float ink = 1.0 - grey;
    if (ink == 0.0 || ink == 1.0) return ink;
    if (DOTS + HATCHING == 0) return ANTIALIAS == 1 ? ink : step(0.5, ink);
    vec3 screen = screen_position(pixel);
    float dotted = DOTS + HATCHING == 1 ? float(DOTS) : ramp(thresholds.x, thresholds.y + 1e-6, grey);
    // Two levels cannot be blended, so there each patch takes one screen or the other.
    if (ANTIALIAS == 0) dotted = float(dotted > spread(floor(screen.xy / (2.0 * pitch))));
    vec2 steered = turned(slant) * (steering < 0.25 ? vec2(1.0, 0.0) : steering < 0.75 ? vec2(sqrt(0.5)) : vec2(0.0, 1.0));
    float cover = 0.0;
    if (dotted > 0.0) cover += dotted * dots(screen.xy, slant, ink, screen.z, ANCHOR != 2);
    if (dotted < 1.0) cover += (1.0 - dotted) * hatching(screen.xy, steered, ink, screen.z, ANCHOR != 2);
    return cover;
}

// An outline with solid black on both sides would be lost, so a thin white one is left there.
float reversed_line(ivec2 pixel) {
#if OUTLINES && LAYER != 3
    if (depth_noise > 0.0) return 0.0;
    vec3 line = fetch(outlines, pixel).rgb;
    ivec2 centre = pixel + ivec2(line.gb * 255.0 + 0.5) - 128;
    int reach = int(0.5 * line_width + 1.0);
    float lightest = 0.0;
    for (int i = 0; i < 4 && line.r > 0.0; i++) {
        vec4 side = fetch(value, centre + reach * (2 * ivec2(i % 2, i / 2) - 1));
        lightest = max(lightest, max(side.r, 1.0 - side.a));
    }
    return lightest == 0.0 ? line.r : 0.0;
#else
    return 0.0;
#endif
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 flat_grey = fetch(value, pixel);
    float cover = ANTIALIAS == 1 ? flat_grey.a : step(0.5, flat_grey.a);
    float ink = LAYER <= 1 ? line_ink(pixel) : 0.0;
    // Bare paper on a white page needs no drawing either.
    bool blank = TRANSPARENT == 0 && flat_grey.r == 1.0 && background == vec3(1.0);
    if (ink == 0.0 && (cover == 0.0 || blank)) discard;
    float paper = LAYER == 3 ? flat_grey.r : LAYER == 1 ? 1.0 : 1.0 - tone_ink(pixel, flat_grey.r, flat_grey.g);
    float reversed = reversed_line(pixel);
    if (reversed > 0.0) ink = 0.0;
    paper = max(paper, reversed);
    vec4 color = vec4(vec3(paper), 1.0) * (LAYER == 1 ? 0.0 : cover);
    result = on_background(mix(color, vec4(0.0, 0.0, 0.0, 1.0), ink));
}
