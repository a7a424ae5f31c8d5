// Outlines, folds and colour edges, for media that draw them by hand.
#include "lib/field.glsl"
#include "lib/valleys.glsl"

uniform sampler2D outline, marks;

float outline_at(vec2 page) {
    float ink = OUTLINED == 1 ? on_page(outline, page).r : 0.0;
#if MARKS
    ink = max(ink, field_cover(marks, page));
#endif
    return ink;
}

float inner_lines() {
#if VALLEYS
    return valley_cover();
#else
    return 0.0;
#endif
}
