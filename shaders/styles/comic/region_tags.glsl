// The third byte of a pixel of flat tone. When small regions are to be merged, it is a tag that
// tells csrc/image/small_regions.c what lies there, such as a line or a pupil. The last pass needs
// that byte to say whether the pixel is solid black. The merging step overwrites it so; without
// that step, it is written so here.
#include "styles/comic/steering.glsl"
#include "lib/fixed_tones.glsl"
#include "lib/layout.glsl"
#include "lib/lines.glsl"

// Even the thinnest line parts two regions. A spot reaches under its own outline, and a cast shadow
// is one shape across the lines of the surface that it falls on, such as those of floorboards. So
// is a figure's own tone, or hair would be as many slivers as it has strands.
float region_tag(ivec2 pixel, int own_tag, float value, bool has_own_tone) {
    if (MERGES_REGIONS == 0) return float(value < SOLID_GREY);
    const float SOLID_COVER = 0.98, MIDDLE = 0.6;  // the second in pixels
    Line line = line_at(pixel);
    bool parts = line.cover > SOLID_COVER || (line.cover > 0.0 && length(line.way) < MIDDLE);
    bool runs_on = has_own_tone || own_tag == NPR_IN_SPOT || own_tag == NPR_IN_SHADOW;
    return float(parts && !runs_on ? NPR_UNDER_LINE : own_tag) / 255.0;
}

// The second byte of that pixel. Merging is also told the paint, roughly, so that it can give
// matching parts one fill: by the order of its channels, and by its level on the tone scale.
float with_paint(float steering, vec3 albedo, float level) {
    const float LEAST_CHROMA = 0.06, HUES = 7.0, DARKEST = 3.0;
    if (MERGES_REGIONS == 0) return steering;
    float hue = dot(step(LEAST_CHROMA, albedo - albedo.gbr), vec3(1.0, 2.0, 4.0));
    float paint = 1.0 + hue + HUES * min(floor(level + 0.5), DARKEST);
    return (floor(steering * 7.0) * float(NPR_PAINTS) + paint) / 255.0;
}

// A pixel of flat tone, with the tone that its part was given, if any. That is never merged.
vec4 with_fixed_tone(vec2 page, vec4 own) {
    float tone = fixed_tone(page);
    float tag = MERGES_REGIONS == 1 ? float(NPR_FIXED_TONE) / 255.0 : step(1.0 - SOLID_GREY, tone);
    return tone < 0.0 ? own : vec4(1.0 - tone, MAIN_HATCH, tag, own.a);
}
