// What a pixel is to csrc/image/patches.c, as a byte's value. That replaces it with whether the
// pixel is black, which is written here if the tones are not SETTLED.
#include "styles/comic/steering.glsl"
#include "lib/layout.glsl"
#include "lib/lines.glsl"

// The middle of even the thinnest line parts two patches.
float role_of(ivec2 pixel, int own_role, float value) {
    if (SETTLED == 0) return float(value < SOLID_GREY);
    const float SOLID_COVER = 0.98, MIDDLE = 0.6;  // the second in pixels
    Line line = line_at(pixel);
    bool parts = line.cover > SOLID_COVER || (line.cover > 0.0 && length(line.way) < MIDDLE);
    return float(parts && own_role != NPR_IN_SPOT ? NPR_UNDER_LINE : own_role) / 255.0;
}
