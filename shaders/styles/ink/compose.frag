// LAYER: 0 the picture, 1 the contour, 2 the paper's two passes alone, 3 the washes.
#include "lib/cover.glsl"
#include "lib/paper.glsl"

uniform sampler2D measures, contour, washes, ink_texture;
uniform vec3 line_color;
uniform float cell, wash, bleed, dryness, mist;
out vec4 result;

float looked_up(float u, float v) {
    vec2 size = vec2(textureSize(ink_texture, 0));
    return lookup(ink_texture, vec2(u, v) * (size - 1.0) + 0.5).r;
}

// A wet patch: one side dries to a darker rim, and the other fades into the paper.
float puddle(float depth, float wetness) {
    float soft = mix(0.04, 0.26, wetness);
    return smoothstep(0.0, soft, depth) * (1.0 + 0.5 * (1.0 - wetness) * ramp(0.09, 0.0, depth));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Paper paper = paper_at(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    vec3 place = mark_position(gl_FragCoord.xy, here.depth);
    vec2 load = noise(7.0 * place + 11.0), stroke = fetch(contour, pixel).rg;

    vec4 measure = lookup(measures, gl_FragCoord.xy + bleed * unit * 1.5 * paper.drift);
    vec2 u = measure.rg / max(measure.a, 1e-3);
    float marks = measure.a * (1.0 - looked_up(u.x, load.x) * looked_up(u.y, load.x));
    // Streaks run along a mark, as its level lines do.
    float bristle = noise(16.0 * place + vec3(6.0, 5.0, 4.0) * min(u.x, u.y)).x + 0.7 * paper.tooth;
    float dry = 1.1 * dryness * smoothstep(0.35, 0.8, load.y);
    float brushed = marks * mix(0.3, 1.0, ramp(dry - 0.25, dry, bristle));

    vec4 wet = lookup(washes, (gl_FragCoord.xy + bleed * unit * 4.5 * paper.drift) / cell);
    // Marks are paler in the light, and where the surface faces the viewer and they lose direction.
    float facing = here.id > 0.0 ? dot(here.normal, toward_eye(view_position(gl_FragCoord.xy, here.depth))) : 0.0;
    if (ON_SURFACE == 1) brushed *= mix(0.5, 1.0, ramp(0.05, 0.45, wet.a)) * mix(1.0, 0.25, ramp(0.8, 0.97, facing));
    float depth = wet.a + min(bleed * (0.03 * paper.fibre + 0.035 * paper.tooth), 0.27), wetness = smoothstep(0.3, 0.7, noise(gl_FragCoord.xy / (50.0 * unit)).x);
    // A graded first wash, and puddles laid over it.
    float washed = 2.0 * wash * (0.24 * smoothstep(0.08, 0.72, wet.a) + 0.1 * puddle(depth - 0.27, wetness) + 0.14 * puddle(depth - 0.5, 1.0 - wetness) + 0.3 * puddle(depth - 0.74, wetness));
    washed = min(washed * (1.0 + 0.25 * paper.tooth + 0.08 * paper.fibre), 1.0);

    float far = ON_SURFACE == 1 ? saturate(here.depth + local_to_view[3].z) * float(here.id > 0.0) : 0.0;
    float haze = 1.0 - mist * smoothstep(0.0, 0.9, far), line = stroke.r * (1.0 - mist * smoothstep(0.0, 0.9, stroke.g) * float(ON_SURFACE));
    float inks[4] = float[](1.0 - (1.0 - line) * (1.0 - brushed * haze) * (1.0 - washed * haze), line, marks, washed);
    float ink = ANTIALIAS == 1 || LAYER != 1 ? inks[LAYER] : step(0.5, line);
#if LAYER == 0
    result = on_paper(paper, mix(vec3(1.0), line_color, ink) * mix(vec3(1.0), wet.rgb, haze), cover_at(pixel));
#else
    result = on_background(vec4(0.0, 0.0, 0.0, ink));
#endif
}
